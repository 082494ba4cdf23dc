# Third-party libraries. Each becomes a target `xylem_dep::<name>`.
#
# Start-up counts in every query, so programs take the static archive where there is one. Shared libraries take
# the shared object, unless they are built for a release. glibc is always the system's: a program with a copy of
# its own would load the system's iconv modules into it, and crash wherever their versions differ.

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)

# Sets XYLEM_<name>_IS_STATIC if programs take an archive.
function(xylem_dependency name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER;PACKAGE;SHARED_IF" "")
  find_library(XYLEM_${name}_SHARED NAMES ${name})
  find_path(XYLEM_${name}_INCLUDE NAMES ${arg_HEADER})
  if(NOT XYLEM_${name}_SHARED OR NOT XYLEM_${name}_INCLUDE)
    message(FATAL_ERROR "lib${name} is missing: install ${arg_PACKAGE}, or run tools/demo, which does")
  endif()
  add_library(xylem_dep::${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(xylem_dep::${name} INTERFACE "${XYLEM_${name}_INCLUDE}")

  # An archive in another folder may be of another version than the header.
  cmake_path(REPLACE_FILENAME XYLEM_${name}_SHARED lib${name}.a OUTPUT_VARIABLE archive)
  if(arg_SHARED_IF OR NOT EXISTS "${archive}")
    target_link_libraries(xylem_dep::${name} INTERFACE "${XYLEM_${name}_SHARED}")
    return()
  endif()
  set(takes_archive "$<OR:$<BOOL:${XYLEM_PORTABLE}>,$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>>")
  target_link_libraries(xylem_dep::${name} INTERFACE "$<IF:${takes_archive},${archive},${XYLEM_${name}_SHARED}>")
  set(XYLEM_${name}_IS_STATIC TRUE PARENT_SCOPE)
endfunction()

# Sets <result> to the first line of a library's header that matches, or to nothing.
function(xylem_header_line result name header pattern)
  find_path(XYLEM_${name}_INCLUDE NAMES ${header} REQUIRED)
  file(STRINGS "${XYLEM_${name}_INCLUDE}/${header}" line REGEX "${pattern}" LIMIT_COUNT 1)
  set(${result} "${line}" PARENT_SCOPE)
endfunction()

xylem_dependency(zstd HEADER zstd.h PACKAGE libzstd-dev)
xylem_dependency(xxhash HEADER xxhash.h PACKAGE libxxhash-dev)
xylem_dependency(utf8proc HEADER utf8proc.h PACKAGE libutf8proc-dev)
xylem_dependency(stemmer HEADER libstemmer.h PACKAGE libstemmer-dev)

# Since 2023 RE2 stands on dozens of Abseil's libraries, which its shared object brings along.
xylem_header_line(re2_uses_abseil re2 re2/re2.h "include .absl/")
if(NOT TARGET xylem_dep::re2)
  xylem_dependency(re2 HEADER re2/re2.h PACKAGE libre2-dev SHARED_IF "${re2_uses_abseil}")
endif()

if(NOT XYLEM_READER_ONLY)
  xylem_dependency(expat HEADER expat.h PACKAGE libexpat1-dev)
  xylem_dependency(z HEADER zlib.h PACKAGE zlib1g-dev)
  xylem_dependency(bz2 HEADER bzlib.h PACKAGE libbz2-dev)
  xylem_dependency(lzma HEADER lzma.h PACKAGE liblzma-dev)
  xylem_dependency(nettle HEADER nettle/aes.h PACKAGE nettle-dev)

  # Debian builds libarchive on Nettle. Others build it on OpenSSL, which only its shared object brings along.
  find_library(XYLEM_archive_STATIC NAMES libarchive.a)
  if(XYLEM_archive_STATIC)
    file(STRINGS "${XYLEM_archive_STATIC}" archive_uses_openssl REGEX "^EVP_" LIMIT_COUNT 1)
  endif()
  xylem_dependency(archive HEADER archive.h PACKAGE libarchive-dev SHARED_IF "${archive_uses_openssl}")

  # iconv is part of glibc, but a prefix such as conda's may put GNU libiconv's header before it.
  xylem_header_line(is_libiconv iconv iconv.h "define iconv_open libiconv_open")
  if(is_libiconv)
    xylem_dependency(iconv HEADER iconv.h PACKAGE libiconv)
  else()
    add_library(xylem_dep::iconv INTERFACE IMPORTED GLOBAL)
  endif()
endif()

# fmt comes as a shared object only, and is kept out of start-up. Debian 12's is compiled once, here. What that
# takes differs with each version, so the others are used as headers alone.
find_path(XYLEM_fmt_INCLUDE NAMES fmt/format-inl.h REQUIRED)
add_library(xylem_fmt STATIC "${CMAKE_CURRENT_LIST_DIR}/fmt_library.cpp")
target_include_directories(xylem_fmt SYSTEM PUBLIC "${XYLEM_fmt_INCLUDE}")
xylem_header_line(is_fmt_9 fmt fmt/core.h "define FMT_VERSION 9....$")
if(NOT is_fmt_9)
  target_compile_definitions(xylem_fmt PUBLIC FMT_HEADER_ONLY)
endif()
