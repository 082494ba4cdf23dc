xylem_layer(indexfmt)
target_link_libraries(xylem_indexfmt PRIVATE xylem_dep::zstd xylem_dep::xxhash xylem_dep::utf8proc xylem_dep::stemmer)
xylem_hot_folders(xylem_indexfmt btree codec columns lists tape text)

include(../tools/cmake/embed.cmake)
include(../tools/cmake/standard_entities.cmake)
xylem_embed_standard_entities(xylem_indexfmt)
