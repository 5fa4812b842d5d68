cmake_minimum_required(VERSION 3.25)
project(Dewpoint VERSION 0.1.0 DESCRIPTION "A viewer for molecular-dynamics trajectories" LANGUAGES C CXX)

option(DEWPOINT_TESTS "Build the tests" ON)
option(DEWPOINT_WERROR "Treat compiler warnings as errors" OFF)
set(DEWPOINT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Compiler)
include(Layers)
include(Embed)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(glm REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)

add_subdirectory(src/model)
add_subdirectory(src/io)
add_subdirectory(src/spatial)
add_subdirectory(src/analysis)
add_subdirectory(src/scene)
add_subdirectory(src/gl)

if(DEWPOINT_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
