xylem_layer(pipeline)
target_link_libraries(xylem_pipeline PUBLIC xylem_reader PRIVATE xylem_formats xylem_dep::expat Boost::headers)
add_library(Xylem::writer ALIAS xylem_pipeline)
