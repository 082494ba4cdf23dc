xylem_program(xylem-bench-search EXCLUDE_FROM_ALL search_latency.cpp)
