xylem_program(xylem-bench-search EXCLUDE_FROM_ALL search_latency.cpp)
xylem_program(xylem-bench-xpath EXCLUDE_FROM_ALL xpath_latency.cpp)

add_executable(xylem-bench-embed EXCLUDE_FROM_ALL embed_latency.cpp)
target_link_libraries(xylem-bench-embed PRIVATE Xylem::c xylem_fmt ${CMAKE_DL_LIBS})
set_target_properties(xylem-bench-embed PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
