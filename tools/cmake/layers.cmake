# A layer is one top-level folder, built as one static library.
#
# The source root is on no include path. Each layer exports a folder that holds only a link to itself, so
# `#include "reader/..."` compiles only in targets that link the reader: the arrows cannot be crossed.

function(xylem_export_headers target folder)
  set(root "${PROJECT_BINARY_DIR}/layers/${folder}")
  file(MAKE_DIRECTORY "${root}")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${root}/${folder}" SYMBOLIC)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${root}>")
  if(EXISTS "${PROJECT_SOURCE_DIR}/${folder}/include")
    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${folder}/include>")
  endif()
endfunction()

function(xylem_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.cpp")
  add_library(xylem_${folder} STATIC ${sources})
  xylem_join_folders(xylem_${folder})
  xylem_export_headers(xylem_${folder} ${folder})
  target_compile_features(xylem_${folder} PUBLIC cxx_std_20)
  target_link_libraries(xylem_${folder} PRIVATE xylem_fmt Threads::Threads)
endfunction()
