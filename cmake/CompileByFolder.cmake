# With ROBUSTALIGN_UNITY, the sources of each top folder compile as one file. Parsing the libraries'
# headers once a folder cuts the time of a whole build, and of clang-tidy, to a third.
function(compile_by_folder target)
  if(NOT ROBUSTALIGN_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    # Highway compiles a kernel by including it once for each target, so it stands alone.
    if(IS_ABSOLUTE ${source} AND NOT source MATCHES "simd.cpp$")
      file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
      string(REGEX MATCH "^/(robustalign/)?(([a-z]+)/)?" ignored /${path})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP "all_${CMAKE_MATCH_3}")
    endif()
  endforeach()
endfunction()

# Arguments: the option for the compiler, and folders of the library.
function(compile_folders_with option)
  get_target_property(sources robustalign SOURCES)
  list(JOIN ARGN "|" folders)
  list(FILTER sources INCLUDE REGEX "/robustalign/(${folders})/[a-z_/]+.cpp$")
  if(ROBUSTALIGN_UNITY)
    list(TRANSFORM ARGN REPLACE ".+" "${robustalign_BINARY_DIR}/lib/CMakeFiles/robustalign.dir/Unity/unity_all_\\0_cxx.cxx"
         OUTPUT_VARIABLE sources)
  endif()
  set_property(SOURCE ${sources} TARGET_DIRECTORY robustalign APPEND PROPERTY COMPILE_OPTIONS ${option})
endfunction()
