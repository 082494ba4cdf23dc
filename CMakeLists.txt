cmake_minimum_required(VERSION 3.25)
project(Xylem VERSION 0.1.0 DESCRIPTION "A search engine for XML corpora" LANGUAGES C CXX)

option(XYLEM_TESTS "Build the tests as part of the default target" OFF)
option(XYLEM_WERROR "Treat compiler warnings as errors" OFF)
set(XYLEM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(tools/cmake/compiler.cmake)
include(tools/cmake/dependencies.cmake)
include(tools/cmake/layers.cmake)

add_subdirectory(indexfmt)
add_subdirectory(formats)
add_subdirectory(reader)
add_subdirectory(pipeline)
add_subdirectory(tools)

if(XYLEM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
