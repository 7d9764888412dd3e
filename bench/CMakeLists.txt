find_package(benchmark REQUIRED)
find_library(PARASAIL parasail REQUIRED)

add_executable(benchmarks engines.cpp)
target_compile_definitions(benchmarks PRIVATE ROBUSTALIGN_DATA="${ROBUSTALIGN_DATA}")
target_link_libraries(benchmarks PRIVATE robustalign benchmark::benchmark ${PARASAIL})

add_executable(calls calls.cpp)
target_link_libraries(calls PRIVATE robustalign benchmark::benchmark)
