add_test(NAME format COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_LIST_DIR}/test_format.py")
set_tests_properties(format PROPERTIES LABELS programs ENVIRONMENT "XYLEM=$<TARGET_FILE:xylem>")
