foreach(tool IN ITEMS fit_msa fit_rna_loops fit_rna_scoring)
  add_executable(${tool} ${tool}.cpp)
  target_link_libraries(${tool} PRIVATE robustalign Eigen3::Eigen fmt::fmt)
endforeach()

# For the scripts beside it.
add_library(pair_model_gradient MODULE fit/gradient.cpp)
set_target_properties(pair_model_gradient PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(pair_model_gradient PRIVATE robustalign)
