add_test(NAME package COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_LIST_DIR}/test_package.py")
set_tests_properties(package PROPERTIES LABELS programs ENVIRONMENT "XYLEM_BUILD=${PROJECT_BINARY_DIR}")
