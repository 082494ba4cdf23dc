add_test(NAME tools/cluster COMMAND /usr/bin/python3 "${CMAKE_CURRENT_LIST_DIR}/cluster_test.py")
set_tests_properties(tools/cluster PROPERTIES LABELS programs TIMEOUT 600 ENVIRONMENT "XYLEM=$<TARGET_FILE:xylem>")
