cmake_minimum_required(VERSION 3.25)
project(pcycle VERSION 0.1.0 DESCRIPTION "p-cycle protection for optical mesh networks" LANGUAGES CXX)

option(PCYCLE_TESTS "Build the tests" OFF)
option(PCYCLE_WERROR "Treat warnings as errors" OFF)
option(PCYCLE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(PCYCLE_UNITY "Compile many files together, which is much quicker" ON)
option(PCYCLE_ABLATION "Build the command for bench/ablation.py, with a switch for each heuristic" OFF)
option(PCYCLE_FUZZ "Build the libFuzzer targets; needs clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)  # what is installed still finds the libraries of a conda environment

include(cmake/dependencies.cmake)
include(cmake/unity.cmake)
pcycle_require(CLI11 libcli11-dev)
pcycle_require(nlohmann_json nlohmann-json3-dev)
pcycle_require_header(BOOST_INCLUDE_DIR boost/version.hpp libboost-dev)
# Not as a package: given a target tsl::robin_map, nanobind would take it in place of its own, newer copy.
pcycle_require_header(ROBIN_MAP_INCLUDE_DIR tsl/robin_map.h robin-map-dev)

# Fused multiply-adds would let two machines break a tie between routes differently.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -fopenmp-simd -ffp-contract=off
                    -fno-semantic-interposition)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # false alarms inside std::string: GCC bug 105329
endif()
set(CMAKE_COMPILE_WARNING_AS_ERROR ${PCYCLE_WERROR})
if(PCYCLE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)  # a checked loop cannot be vectorised
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
include(cmake/embed_page.cmake)
add_library(pcycle STATIC ${library_sources})
add_library(pcycle::pcycle ALIAS pcycle)
pcycle_compile_in_groups(pcycle)
target_sources(pcycle PRIVATE ${page_source})
target_compile_features(pcycle PUBLIC cxx_std_20)
target_include_directories(pcycle PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(pcycle PRIVATE ${PCYCLE_LINKED_LIBRARIES}
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(pcycle SYSTEM PRIVATE ${BOOST_INCLUDE_DIR} ${ROBIN_MAP_INCLUDE_DIR})

if(PCYCLE_ABLATION)
  target_compile_definitions(pcycle PRIVATE PCYCLE_ABLATION)
  target_sources(pcycle PRIVATE bench/switches.cpp)
endif()

# For the programs of this project that use more than the public headers.
add_library(pcycle_internals INTERFACE)
target_include_directories(pcycle_internals INTERFACE src)
target_link_libraries(pcycle_internals INTERFACE pcycle fmt::fmt)

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(pcycle_command ${command_sources})
set_target_properties(pcycle_command PROPERTIES OUTPUT_NAME pcycle)
pcycle_compile_in_groups(pcycle_command)
target_compile_definitions(pcycle_command PRIVATE PCYCLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(pcycle_command PRIVATE pcycle_internals CLI11::CLI11 Threads::Threads)

if(SKBUILD)
  add_subdirectory(python)
else()
  include(cmake/install.cmake)
endif()

if(PCYCLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PCYCLE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
