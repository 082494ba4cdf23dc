xylem_layer(reader)
target_link_libraries(xylem_reader PUBLIC xylem_indexfmt PRIVATE xylem_dep::re2 xylem_dep::utf8proc Boost::headers)
