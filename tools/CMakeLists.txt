find_package(fmt 9 REQUIRED)

foreach(tool IN ITEMS fit_context fit_msa fit_rna_loops fit_rna_scoring)
  add_executable(${tool} ${tool}.cpp)
  target_link_libraries(${tool} PRIVATE robustalign fmt::fmt)
endforeach()
