# Most of the time to compile or lint a file goes into system headers, so each folder's files are
# compiled as one. Names in unnamed namespaces must therefore differ within a folder.
function(pcycle_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PCYCLE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(group ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
