# One Catch2 program for each folder that mirrors a part of the source, so that a change relinks little.

find_package(Catch2 REQUIRED)
find_package(LibXml2 REQUIRED)
find_library(XYLEM_RAPIDCHECK rapidcheck REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(xylem_test_support STATIC ${support})
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
xylem_join_folders(xylem_test_support)
xylem_export_headers(xylem_test_support tests)
target_link_libraries(xylem_test_support PUBLIC
  Catch2::Catch2 xylem_pipeline xylem_formats xylem_fmt LibXml2::LibXml2 ${XYLEM_RAPIDCHECK})
if(Catch2_VERSION VERSION_LESS 3)
  target_compile_definitions(xylem_test_support PUBLIC CATCH_CONFIG_FAST_COMPILE)
else()
  target_include_directories(xylem_test_support PUBLIC support/catch3)
endif()
target_compile_definitions(xylem_test_support PRIVATE XYLEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(LIBXML2_VERSION_STRING VERSION_GREATER_EQUAL 2.10)  # what it deprecates has no successor in Debian 12's
  target_compile_options(xylem_test_support PUBLIC -Wno-deprecated-declarations)
endif()
# Assertion macros are slow to optimise, and the time of a test is spent in the libraries.
target_compile_options(xylem_test_support PUBLIC -O0)

add_custom_target(unit_tests)
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
foreach(source IN LISTS test_sources)
  get_filename_component(folder "${source}" DIRECTORY)
  string(REPLACE "/" "_" program "test_${folder}")
  if(NOT TARGET ${program})
    add_executable(${program})
    target_link_libraries(${program} PRIVATE xylem_test_support)
    add_test(NAME ${folder} COMMAND ${program})
    add_dependencies(unit_tests ${program})
    list(APPEND programs ${program})
  endif()
  target_sources(${program} PRIVATE "${source}")
endforeach()

# Tests of whole programs, written in Python.
file(GLOB_RECURSE program_tests CONFIGURE_DEPENDS tests.cmake)
foreach(file IN LISTS program_tests)
  include("${file}")
endforeach()

foreach(program IN LISTS programs)
  xylem_join_folders(${program})
endforeach()
