# Sources compile together in units, so that the libraries' headers are parsed, and their templates compiled, once for
# many files. ROBUSTALIGN_UNITY chooses the units:
#
#   ON       a few large ones: the least work for a whole build
#   FOLDER   one for each folder: quick after an edit, for ./dev check
#   OFF      each source alone

# Arguments: a target, the name of a large unit, and its sources.
function(compile_as_unit target unit)
  if(NOT ROBUSTALIGN_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    if(ROBUSTALIGN_UNITY STREQUAL FOLDER)
      file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
      cmake_path(GET path PARENT_PATH folder)
      string(MAKE_C_IDENTIFIER ${folder} unit)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
endfunction()
