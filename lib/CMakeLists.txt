file(GLOB matrices CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/matrices/*.dat ${PROJECT_SOURCE_DIR}/matrices/*.mat)
add_custom_command(
  OUTPUT builtin_data.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/matrices -DOUTPUT=builtin_data.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/EmbedNumbers.cmake
  DEPENDS ${matrices} ${PROJECT_SOURCE_DIR}/cmake/EmbedNumbers.cmake)

foreach(name IN ITEMS page.css slider.js family.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS robustalign/drawing/web/${name})
  file(READ robustalign/drawing/web/${name} text)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"web(@text@)web\"" @ONLY)
endforeach()

add_library(robustalign STATIC builtin_data.cpp)
add_library(robustalign::robustalign ALIAS robustalign)
set_target_properties(robustalign PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(robustalign PUBLIC cxx_std_20)
set(libraries fmt::fmt hwy::hwy TBB::tbb ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA zstd::libzstd_shared)
target_link_libraries(robustalign PRIVATE ${libraries})

# The library is made of parts, each optimised as far as its share of a job's time repays.
# Arguments: the part's name, its option in a release build, and its sources.
function(add_part name optimisation)
  set(part robustalign_${name})
  add_library(${part} OBJECT ${ARGN})
  target_sources(robustalign PRIVATE $<TARGET_OBJECTS:${part}>)
  set_target_properties(${part} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_features(${part} PRIVATE cxx_std_20)
  target_compile_options(${part} PRIVATE -fno-semantic-interposition $<$<CONFIG:Release>:${optimisation}>)
  target_compile_definitions(${part} PRIVATE ROBUSTALIGN_VERSION="${PROJECT_VERSION}")
  if(Boost_VERSION VERSION_LESS 1.81)  # it does not know that libc++ has dropped std::unary_function
    target_compile_definitions(${part} PRIVATE BOOST_NO_CXX98_FUNCTION_BASE)
  endif()
  target_include_directories(${part} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${part} PRIVATE ${libraries} Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json)
endfunction()

# Arguments: as add_part(), with folders in place of the sources.
function(add_part_of_folders name optimisation)
  list(TRANSFORM ARGN REPLACE ".+" "robustalign/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "(simd|gemmi).cpp$")
  add_part(${name} ${optimisation} ${sources})
  compile_as_unit(robustalign_${name} ${name} ${sources})
endfunction()

add_part_of_folders(base -O2 support sequence model evaluate io)
add_part_of_folders(paths -O3 pairwise robust)
add_part_of_folders(sums -O3 ensemble rna msa)
add_part_of_folders(front -O1 jobs drawing report experiment)
add_part(cif -O1 robustalign/io/detail/cif_blocks.gemmi.cpp)
target_compile_options(robustalign_cif PRIVATE -std=c++17)
target_include_directories(robustalign_cif SYSTEM PRIVATE ${GEMMI_INCLUDE_DIR} ${PEGTL_INCLUDE_DIR})

# Highway compiles a file by including it again for each target. In one file, the kernels parse Highway only once.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS robustalign/*.simd.cpp)
if(ROBUSTALIGN_UNITY)
  list(TRANSFORM kernels REPLACE ".*/lib/(robustalign/.+)" "#include <\\1>")
  list(JOIN kernels "\n" includes)
  file(CONFIGURE OUTPUT all_kernels.cpp CONTENT "#ifndef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE \"all_kernels.cpp\"
#endif
#include <hwy/foreach_target.h>
@includes@
" @ONLY)
  set(kernels ${CMAKE_CURRENT_BINARY_DIR}/all_kernels.cpp)
endif()
add_part(kernels -O3 ${kernels})
# Highway would compile each kernel for these too, which we never choose. The bits below AVX3's are its successors.
target_compile_definitions(robustalign_kernels PRIVATE
                           "HWY_DISABLED_TARGETS=(HWY_SSSE3|(HWY_AVX3-1)|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

# These are the promise to other programs; all other headers may change with any release.
set(public_headers
    support/budget.hpp support/cancellation.hpp support/error.hpp
    support/limits.hpp sequence/alignment.hpp sequence/chain.hpp sequence/sequence.hpp sequence/tree.hpp
    model/rate_model.hpp model/scoring.hpp model/scoring_set.hpp
    pairwise/alignment_list.hpp pairwise/optimal.hpp robust/maximal_set.hpp
    ensemble/evidence.hpp ensemble/pair_model.hpp ensemble/posterior.hpp ensemble/sampler.hpp ensemble/segments.hpp
    msa/family_alignment.hpp msa/msa.hpp
    rna/fold.hpp rna/sankoff.hpp
    evaluate/accuracy.hpp evaluate/simulate.hpp io/read.hpp io/write.hpp)
list(TRANSFORM public_headers PREPEND robustalign/)
target_sources(robustalign PUBLIC FILE_SET HEADERS FILES ${public_headers})
