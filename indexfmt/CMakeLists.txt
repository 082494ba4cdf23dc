xylem_layer(indexfmt)
target_link_libraries(xylem_indexfmt PRIVATE xylem_dep::zstd xylem_dep::xxhash xylem_dep::utf8proc xylem_dep::stemmer)
# GCC vectorises loops of unknown length only from this level on.
set_source_files_properties(codec/packed_block.cpp PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3>")
