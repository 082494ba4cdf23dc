# What the programs share: the command line, output and errors. Only command_line.cpp includes CLI11.
file(GLOB common CONFIGURE_DEPENDS common/*.cpp)
add_library(xylem_tools STATIC ${common})
xylem_join_folders(xylem_tools)
xylem_export_headers(xylem_tools tools)
target_link_libraries(xylem_tools PUBLIC xylem_reader xylem_formats xylem_fmt)
target_compile_definitions(xylem_tools PUBLIC XYLEM_VERSION="${PROJECT_VERSION}")

# Loading libstdc++ takes longer than most queries, so programs carry their own, unless RE2 loads it anyway.
function(xylem_program name)
  add_executable(${name} ${ARGN})
  xylem_join_folders(${name})
  target_link_libraries(${name} PRIVATE xylem_tools)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  if(XYLEM_re2_IS_STATIC AND NOT XYLEM_SANITIZE)
    target_link_options(${name} PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endfunction()

file(GLOB_RECURSE commands CONFIGURE_DEPENDS xylem/*.cpp)
xylem_program(xylem ${commands})
target_link_libraries(xylem PRIVATE xylem_pipeline)
if(NOT XYLEM_SANITIZE)
  target_link_options(xylem PRIVATE -no-pie)  # relocating would count in every query
endif()

add_subdirectory(serve)
add_dependencies(xylem xylem-serve)
add_subdirectory(bench)
