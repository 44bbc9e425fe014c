cmake_minimum_required(VERSION 3.25)
project(plan LANGUAGES CXX)

find_package(pcycle 0.1 REQUIRED)
add_executable(plan plan.cpp)
target_link_libraries(plan PRIVATE pcycle::pcycle)
