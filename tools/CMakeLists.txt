# tools/fit/fit.py runs these two.
file(GLOB sources CONFIGURE_DEPENDS fit/*.cpp)
list(FILTER sources EXCLUDE REGEX "(gradient|hard_examples|evidence_inputs).cpp$")
add_executable(fit_numbers ${sources})
compile_as_unit(fit_numbers all ${sources})
target_compile_options(fit_numbers PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(fit_numbers PRIVATE robustalign Eigen3::Eigen fmt::fmt)

add_library(pair_model_gradient MODULE fit/gradient.cpp fit/hard_examples.cpp fit/evidence_inputs.cpp
                                       fit/number_files.cpp)
set_target_properties(pair_model_gradient PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(pair_model_gradient PRIVATE robustalign)

add_custom_target(fit_tools DEPENDS fit_numbers pair_model_gradient robustalign_program)
