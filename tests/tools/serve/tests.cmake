foreach(part routes browser load)
  add_test(NAME tools/serve/${part}
    COMMAND /usr/bin/python3 -B -m unittest ${part}_test WORKING_DIRECTORY "${CMAKE_CURRENT_LIST_DIR}")
  set_tests_properties(tools/serve/${part} PROPERTIES
    LABELS programs TIMEOUT 900 ENVIRONMENT "XYLEM=$<TARGET_FILE:xylem>")
endforeach()
