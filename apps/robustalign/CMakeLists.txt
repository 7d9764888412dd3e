file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(robustalign_program ${sources})
compile_as_unit(robustalign_program all ${sources})
target_compile_options(robustalign_program PRIVATE $<$<CONFIG:Release>:-O1>)  # its time is spent in the library
set_target_properties(robustalign_program PROPERTIES OUTPUT_NAME robustalign)
target_compile_definitions(robustalign_program PRIVATE ROBUSTALIGN_VERSION="${PROJECT_VERSION}")
target_link_libraries(robustalign_program PRIVATE robustalign CLI11::CLI11 fmt::fmt)
