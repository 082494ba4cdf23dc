add_test(NAME tools/bench COMMAND /usr/bin/python3 "${CMAKE_CURRENT_LIST_DIR}/benchmark_test.py")
set_tests_properties(tools/bench PROPERTIES LABELS programs TIMEOUT 300 ENVIRONMENT "XYLEM=$<TARGET_FILE:xylem>")
