target_sources(test_fuzz PRIVATE "${CMAKE_CURRENT_LIST_DIR}/targets.cpp")

# Built by tools/fuzz.
if(XYLEM_SANITIZE MATCHES "fuzzer")
  add_executable(xylem_fuzz "${CMAKE_CURRENT_LIST_DIR}/targets.cpp")
  target_link_libraries(xylem_fuzz PRIVATE xylem_test_support)
  target_link_options(xylem_fuzz PRIVATE -fsanitize=fuzzer)
endif()
