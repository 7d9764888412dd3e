find_package(Boost 1.74 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(GTest REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(unit_tests ${sources})
compile_by_folder(unit_tests)
target_include_directories(unit_tests PRIVATE .)
target_compile_options(unit_tests PRIVATE -O1)  # they compile twice as fast, and spend their time in the library
target_compile_definitions(unit_tests PRIVATE ROBUSTALIGN_DATA="${ROBUSTALIGN_DATA}" ROBUSTALIGN_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(unit_tests PRIVATE robustalign Boost::headers fmt::fmt GTest::gtest_main hwy::hwy rapidcheck ZLIB::ZLIB)
include(GoogleTest)
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST)

# Debian's own Python, which sees the Debian packages that these tests read our output with.
find_program(ROBUSTALIGN_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME cli.${name} COMMAND ${ROBUSTALIGN_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT
                       "ROBUSTALIGN=$<TARGET_FILE:robustalign_program>;ROBUSTALIGN_DATA=${ROBUSTALIGN_DATA}")
endforeach()
