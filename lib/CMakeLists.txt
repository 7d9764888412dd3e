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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS robustalign/*.cpp)
add_library(robustalign STATIC ${sources} builtin_data.cpp)
add_library(robustalign::robustalign ALIAS robustalign)
compile_by_folder(robustalign)
# These spend their time in other folders, and so compile in half the time.
compile_folders_with($<$<CONFIG:Release>:-O1> jobs drawing experiment)
compile_folders_with($<$<CONFIG:Release>:-O2> model evaluate io report)
set_target_properties(robustalign PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(robustalign PUBLIC cxx_std_20)
target_compile_options(robustalign PRIVATE -fno-semantic-interposition)
target_compile_definitions(robustalign PRIVATE ROBUSTALIGN_VERSION="${PROJECT_VERSION}")
# Highway would compile each kernel for these too, which we never choose. The bits below AVX3's are its successors.
target_compile_definitions(robustalign PRIVATE
                           "HWY_DISABLED_TARGETS=(HWY_SSSE3|(HWY_AVX3-1)|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
if(Boost_VERSION VERSION_LESS 1.81)  # it does not know that libc++ has dropped std::unary_function
  target_compile_definitions(robustalign PRIVATE BOOST_NO_CXX98_FUNCTION_BASE)
endif()
target_include_directories(robustalign PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
# These are the promise to other programs; all other headers may change with any release.
set(public_headers
    support/budget.hpp support/cancellation.hpp support/error.hpp
    support/limits.hpp sequence/alignment.hpp sequence/sequence.hpp sequence/tree.hpp
    model/rate_model.hpp model/scoring.hpp model/scoring_set.hpp
    pairwise/alignment_list.hpp pairwise/optimal.hpp robust/maximal_set.hpp
    ensemble/pair_model.hpp ensemble/posterior.hpp ensemble/sampler.hpp msa/family_alignment.hpp msa/msa.hpp
    rna/fold.hpp rna/sankoff.hpp
    evaluate/accuracy.hpp evaluate/simulate.hpp io/read.hpp io/write.hpp)
list(TRANSFORM public_headers PREPEND robustalign/)
target_sources(robustalign PUBLIC FILE_SET HEADERS FILES ${public_headers})
target_link_libraries(robustalign PRIVATE fmt::fmt hwy::hwy TBB::tbb ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA
                      zstd::libzstd_shared
                      "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen;nlohmann_json::nlohmann_json>")
