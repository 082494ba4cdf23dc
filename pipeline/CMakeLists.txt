xylem_layer(pipeline)
target_link_libraries(xylem_pipeline PUBLIC xylem_reader PRIVATE xylem_formats xylem_dep::expat Boost::headers)
xylem_hot_folders(xylem_pipeline analysis inversion source source/parsing)
add_library(Xylem::writer ALIAS xylem_pipeline)
