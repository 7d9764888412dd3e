# Unoptimised code compiles in half the time, and the sanitizers check as much in it. But the tests spend too long in
# the vector kernels and in the search for maximal sets.
target_compile_options(robustalign_paths PRIVATE -O1)
target_compile_options(robustalign_kernels PRIVATE -O1)

# The engines do not steer the fuzzer, so that they run at full speed.
if(ROBUSTALIGN_FUZZ_GUIDED)
  target_compile_options(robustalign_base PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(robustalign_front PRIVATE -fsanitize=fuzzer-no-link)
endif()

add_executable(fuzzer parsers.cpp)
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
