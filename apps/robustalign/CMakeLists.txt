find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(robustalign_program ${sources})
compile_by_folder(robustalign_program)
set_target_properties(robustalign_program PROPERTIES OUTPUT_NAME robustalign)
target_compile_definitions(robustalign_program PRIVATE ROBUSTALIGN_VERSION="${PROJECT_VERSION}")
target_link_libraries(robustalign_program PRIVATE robustalign CLI11::CLI11 fmt::fmt)
