pcycle_require(GTest libgtest-dev)
find_program(PYTEST NAMES pytest-3 pytest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER test_sources EXCLUDE REGEX "/tests/(fuzz|outside_project)/")
add_executable(unit_tests ${test_sources})
pcycle_compile_in_groups(unit_tests)
target_include_directories(unit_tests PRIVATE .)
target_compile_options(unit_tests PRIVATE -O0)  # three times sooner built, and the work is in the library
target_link_libraries(unit_tests PRIVATE pcycle_internals GTest::gtest_main)
target_compile_definitions(unit_tests PRIVATE PCYCLE_ROOT="${PROJECT_SOURCE_DIR}")
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

file(GLOB command_tests CONFIGURE_DEPENDS command/test_*.py)
if(PCYCLE_SANITIZE)
  # An outside project lacks the sanitizers' runtime, and the other two are slow and add no new C++.
  list(FILTER command_tests EXCLUDE REGEX "test_(install|page|walk_through)")
endif()
foreach(file ${command_tests})
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME Command.${name} COMMAND ${PYTEST} -q -p no:cacheprovider ${file})
  set_tests_properties(Command.${name} PROPERTIES ENVIRONMENT "PCYCLE_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
