find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
list(REMOVE_DUPLICATES sources)
add_executable(unit_tests ${sources} ../tools/fit/gradient.cpp)
if(ROBUSTALIGN_UNITY STREQUAL FOLDER)
  compile_as_unit(unit_tests all ${sources})
elseif(ROBUSTALIGN_UNITY)  # in two halves, since each file would parse GoogleTest again
  list(LENGTH sources count)
  math(EXPR half "${count} / 2 + 1")
  set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${half})
endif()

# The few that ThreadSanitizer runs, so that its build need not compile the others. unit_tests has them too.
set(sources support/threads_test.cpp support/cancellation_test.cpp support/harness.cpp
            support/families.cpp)
add_executable(thread_tests EXCLUDE_FROM_ALL ${sources})
set_target_properties(thread_tests PROPERTIES UNITY_BUILD ON)
foreach(target IN ITEMS unit_tests thread_tests)
  target_include_directories(${target} PRIVATE . ../tools)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)  # they spend their time in the library
  target_compile_definitions(${target} PRIVATE ROBUSTALIGN_DATA="${ROBUSTALIGN_DATA}" ROBUSTALIGN_SOURCE="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE robustalign Boost::headers fmt::fmt GTest::gtest_main rapidcheck)
endforeach()
include(GoogleTest)
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST)

# Each was written against a release, with its installed headers alone. They may be added to, and never changed.
foreach(program IN ITEMS program program_0_2)
  add_executable(released_${program} released/${program}.cpp)
  target_compile_options(released_${program} PRIVATE -O0)
  target_link_libraries(released_${program} PRIVATE robustalign)
  add_test(NAME Released.${program} COMMAND released_${program} ${PROJECT_SOURCE_DIR}/examples)
endforeach()

add_executable(library_example ${PROJECT_SOURCE_DIR}/examples/library/main.cpp)
target_link_libraries(library_example PRIVATE robustalign)
add_test(NAME Docs.LibraryExample COMMAND library_example ${PROJECT_SOURCE_DIR}/examples/myoglobin.fa ${PROJECT_SOURCE_DIR}/examples/lamprey.fa)
set_tests_properties(Docs.LibraryExample PROPERTIES PASS_REGULAR_EXPRESSION "4 maximal alignments share 128 pairs")

# ./dev test gives one that sees Debian's packages and those of tools/requirements-test.txt.
find_package(Python REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
if(NOT ROBUSTALIGN_PYTHON_PACKAGE)
  list(FILTER scripts EXCLUDE REGEX "test_python[a-z_]*.py$")
endif()
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME cli.${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(cli.${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
      "ROBUSTALIGN=$<TARGET_FILE:robustalign_program>;ROBUSTALIGN_DATA=${ROBUSTALIGN_DATA};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endforeach()
