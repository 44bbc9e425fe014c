# libFuzzer needs clang. Only the readers are built, with coverage and the sanitizers.
file(GLOB_RECURSE reader_sources ${PROJECT_SOURCE_DIR}/src/io/*.cpp ${PROJECT_SOURCE_DIR}/src/network/*.cpp
     ${PROJECT_SOURCE_DIR}/src/model/*.cpp ${PROJECT_SOURCE_DIR}/src/base/*.cpp)
list(FILTER reader_sources EXCLUDE REGEX "_writer")
add_library(fuzzed_readers STATIC ${reader_sources})
pcycle_compile_in_groups(fuzzed_readers)
target_include_directories(fuzzed_readers PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fuzzed_readers PUBLIC ${PCYCLE_LINKED_LIBRARIES})
target_compile_options(fuzzed_readers PUBLIC -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
                       -D_GLIBCXX_ASSERTIONS)
target_link_options(fuzzed_readers PUBLIC -fsanitize=fuzzer,address,undefined)

add_custom_target(fuzzers)
foreach(format sndlib gml geojson kml ofds table any)
  add_executable(fuzz_${format} fuzz_reader.cpp)
  target_compile_definitions(fuzz_${format} PRIVATE PCYCLE_FUZZED_FORMAT="${format}")
  target_link_libraries(fuzz_${format} PRIVATE fuzzed_readers)
  add_dependencies(fuzzers fuzz_${format})
endforeach()
