target_sources(test_pipeline_faults PRIVATE
  "${CMAKE_CURRENT_LIST_DIR}/commands.cpp" "${CMAKE_CURRENT_LIST_DIR}/simulated_disk.cpp")

add_test(NAME pipeline/faults/processes
  COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_LIST_DIR}/processes_test.py")
set_tests_properties(pipeline/faults/processes PROPERTIES LABELS programs ENVIRONMENT "XYLEM=$<TARGET_FILE:xylem>")
