xylem_layer(formats)
target_link_libraries(xylem_formats PRIVATE
  xylem_dep::expat xylem_dep::boost_iostreams xylem_dep::archive xylem_dep::zstd Boost::headers)

include(../tools/cmake/embed.cmake)
include(dtd/standard_entities.cmake)
xylem_embed_standard_entities(xylem_formats)

file(GLOB presets CONFIGURE_DEPENDS config/presets/*.toml)
xylem_embed(xylem_formats presets ${presets})
