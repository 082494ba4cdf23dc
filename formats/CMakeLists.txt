xylem_layer(formats)
# The linker reads each static archive once, so the codecs come after libarchive, which uses them too.
target_link_libraries(xylem_formats PRIVATE
  xylem_dep::expat xylem_dep::archive xylem_dep::iconv Boost::headers
  xylem_dep::nettle xylem_dep::z xylem_dep::bz2 xylem_dep::lzma xylem_dep::zstd)

include(../tools/cmake/embed.cmake)
include(../tools/cmake/standard_entities.cmake)
xylem_embed_standard_entities(xylem_formats)

file(GLOB presets CONFIGURE_DEPENDS config/presets/*.toml)
xylem_embed(xylem_formats presets ${presets})
file(GLOB version1_presets CONFIGURE_DEPENDS config/presets/version1/*.toml)
xylem_embed(xylem_formats version1_presets ${version1_presets})
xylem_hot_folders(xylem_formats output)
