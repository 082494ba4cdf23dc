xylem_layer(reader)
target_link_libraries(xylem_reader PUBLIC xylem_indexfmt PRIVATE xylem_dep::re2 xylem_dep::utf8proc Boost::headers)
target_compile_definitions(xylem_reader PRIVATE XYLEM_VERSION="${PROJECT_VERSION}")
xylem_hot_folders(xylem_reader columns view)
add_library(Xylem::reader ALIAS xylem_reader)

# libxylem.so: the same objects, less all that the C interface does not reach.
add_library(xylem_c SHARED $<TARGET_OBJECTS:xylem_reader>)
add_library(Xylem::c ALIAS xylem_c)
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map")
target_link_libraries(xylem_c PRIVATE xylem_reader)
target_link_options(xylem_c PRIVATE "LINKER:--version-script=${exports}")
target_include_directories(xylem_c INTERFACE include)
set_target_properties(xylem_c PROPERTIES OUTPUT_NAME xylem VERSION ${PROJECT_VERSION} SOVERSION 0
  LINKER_LANGUAGE CXX LINK_DEPENDS "${exports}" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
