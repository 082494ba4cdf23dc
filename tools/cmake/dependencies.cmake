# Third-party libraries. Each becomes a target `xylem_dep::<name>`.
#
# Start-up counts in every query, so programs take the static archive where there is one. Shared libraries
# take the shared object, as the archives are not position-independent.

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)

function(xylem_dependency name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER;PACKAGE" "")
  find_library(XYLEM_${name}_SHARED NAMES ${name})
  find_library(XYLEM_${name}_STATIC NAMES lib${name}.a ${name})
  find_path(XYLEM_${name}_INCLUDE NAMES ${arg_HEADER})
  if(NOT XYLEM_${name}_SHARED OR NOT XYLEM_${name}_INCLUDE)
    message(FATAL_ERROR "lib${name} is missing: install ${arg_PACKAGE}, or run tools/demo, which does")
  endif()
  add_library(xylem_dep::${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(xylem_dep::${name} INTERFACE "${XYLEM_${name}_INCLUDE}")
  set(in_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  target_link_libraries(xylem_dep::${name} INTERFACE
    "$<IF:${in_program},${XYLEM_${name}_STATIC},${XYLEM_${name}_SHARED}>")
endfunction()

xylem_dependency(zstd HEADER zstd.h PACKAGE libzstd-dev)
xylem_dependency(xxhash HEADER xxhash.h PACKAGE libxxhash-dev)
xylem_dependency(utf8proc HEADER utf8proc.h PACKAGE libutf8proc-dev)
xylem_dependency(stemmer HEADER libstemmer.h PACKAGE libstemmer-dev)
xylem_dependency(re2 HEADER re2/re2.h PACKAGE libre2-dev)
if(NOT XYLEM_READER_ONLY)
  xylem_dependency(expat HEADER expat.h PACKAGE libexpat1-dev)
  xylem_dependency(z HEADER zlib.h PACKAGE zlib1g-dev)
  xylem_dependency(bz2 HEADER bzlib.h PACKAGE libbz2-dev)
  xylem_dependency(lzma HEADER lzma.h PACKAGE liblzma-dev)
  xylem_dependency(nettle HEADER nettle/aes.h PACKAGE nettle-dev)
  xylem_dependency(archive HEADER archive.h PACKAGE libarchive-dev)
endif()

# Debian ships fmt as a shared object only; compiling its one source file keeps it out of start-up.
find_path(XYLEM_fmt_INCLUDE NAMES fmt/format-inl.h REQUIRED)
add_library(xylem_fmt STATIC "${CMAKE_CURRENT_LIST_DIR}/fmt_library.cpp")
target_include_directories(xylem_fmt SYSTEM PUBLIC "${XYLEM_fmt_INCLUDE}")
