add_test(NAME tools/commands COMMAND /usr/bin/python3 -B -m unittest discover -s "${CMAKE_CURRENT_LIST_DIR}")
set_tests_properties(tools/commands PROPERTIES LABELS programs ENVIRONMENT "XYLEM_BUILD=${PROJECT_BINARY_DIR}")
