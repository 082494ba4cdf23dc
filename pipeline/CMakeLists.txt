xylem_layer(pipeline)
target_link_libraries(xylem_pipeline PUBLIC xylem_reader PRIVATE xylem_formats xylem_dep::expat Boost::headers)
xylem_hot_sources(analysis/*.cpp build/inverter.cpp build/segment_builder.cpp build/term_table.cpp ingest.cpp
  source/batch_writer.cpp source/fragmenter.cpp source/start_tag.cpp source/tokenizer.cpp)
add_library(Xylem::writer ALIAS xylem_pipeline)
