xylem_layer(pipeline)
target_link_libraries(xylem_pipeline PUBLIC xylem_reader PRIVATE xylem_formats xylem_dep::expat Boost::headers)
xylem_hot_sources(analysis/*.cpp inversion/*.cpp segments/segment_builder.cpp ingest/ingest.cpp
  source/batch_writer.cpp source/parsing/fragmenter.cpp source/parsing/start_tag.cpp
  source/parsing/markup_scanner.cpp)
add_library(Xylem::writer ALIAS xylem_pipeline)
