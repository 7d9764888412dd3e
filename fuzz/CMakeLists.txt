# Only the code that reads input steers the fuzzer; the engines run at full speed.
get_target_property(sources robustalign SOURCES)
if(ROBUSTALIGN_UNITY)
  set(sources)
  foreach(folder IN ITEMS support sequence model io jobs experiment)
    list(APPEND sources ${PROJECT_BINARY_DIR}/lib/CMakeFiles/robustalign.dir/Unity/unity_all_${folder}_cxx.cxx)
  endforeach()
endif()
set_source_files_properties(${sources} TARGET_DIRECTORY robustalign PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)

# The sanitizers check as much without optimisation, and these folders have no long loops in the tests.
optimise_less(-O0 evaluate io jobs drawing report experiment)

add_executable(fuzzer parsers.cpp)
target_compile_options(fuzzer PRIVATE -O0)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzzer PRIVATE robustalign nlohmann_json::nlohmann_json)

foreach(parser IN ITEMS text sequences table model tree energies base_pairs config journal option
                        headerless phylip nexus pir emboss pdb mmcif json a3m dot_bracket)
  file(CREATE_LINK fuzzer ${PROJECT_BINARY_DIR}/fuzz_${parser} SYMBOLIC)
  file(GLOB cases CONFIGURE_DEPENDS cases/${parser}/*)
  foreach(case IN LISTS cases)
    cmake_path(GET case FILENAME name)
    add_test(NAME Fuzz.${parser}.${name} COMMAND ${PROJECT_BINARY_DIR}/fuzz_${parser} -timeout=60 ${case})
  endforeach()
endforeach()
