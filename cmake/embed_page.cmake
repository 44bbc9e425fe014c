# Makes the files of src/report/page part of the library, behind pcycle::page_file.

file(GLOB page_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/report/page/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
set(cases "")
foreach(path ${page_files})
  get_filename_component(name ${path} NAME)
  file(READ ${path} text)
  string(APPEND cases "  if (name == \"${name}\") return R\"page(${text})page\";\n")
endforeach()
set(page_source ${PROJECT_BINARY_DIR}/page_files.cpp)
file(CONFIGURE OUTPUT ${page_source} @ONLY CONTENT [[
#include "report/markup.hpp"

// The standard promises only 65,536 characters in a string, and GCC and Clang have no limit.
#pragma GCC diagnostic ignored "-Woverlength-strings"

std::string_view pcycle::page_file(std::string_view name) {
@cases@  return {};
}
]])
