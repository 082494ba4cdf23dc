# Programs and a libxylem.so that need nothing from the system but glibc, and not a recent one.
#
# Everything is compiled as usual. It is then linked against the old glibc in XYLEM_PORTABLE, with a C++ runtime
# that was built for that one, and with the static archives of all other libraries. A function that the old glibc
# lacks thus fails the link, and either goes out of use or into old_glibc.c.

file(GLOB sysroot "${XYLEM_PORTABLE}/*-conda-linux-gnu/sysroot")
file(GLOB cxx_runtime "${XYLEM_PORTABLE}/lib/gcc/*/*")
file(GLOB glibc "${sysroot}/lib64/libc-*.so")
if(NOT cxx_runtime OR NOT glibc MATCHES "libc-([0-9.]+)\\.so$")
  message(FATAL_ERROR "${XYLEM_PORTABLE} lacks a glibc or a C++ runtime: remove it, and run tools/release")
endif()
set(XYLEM_OLDEST_GLIBC ${CMAKE_MATCH_1})
set(XYLEM_cpp-httplib_INCLUDE "${XYLEM_PORTABLE}/include")

add_library(xylem_old_glibc STATIC "${CMAKE_CURRENT_LIST_DIR}/old_glibc.c")
link_libraries(xylem_old_glibc)
# Naming one of its symbols has the linker take it before the archives that need it.
add_link_options("--sysroot=${sysroot}" "-B${sysroot}/usr/lib64" "-L${cxx_runtime}" "-L${sysroot}/usr/lib64"
  -static-libstdc++ -static-libgcc -pthread LINKER:-z,defs,--undefined=arc4random_buf,--wrap=stderr)

# One object in Debian's archive of RE2 has a thread-local variable, and so cannot go into a shared library. That
# one is compiled once more.
find_library(XYLEM_re2_ARCHIVE libre2.a REQUIRED)
add_library(xylem_re2 STATIC "${XYLEM_PORTABLE}/re2/re2/re2.cc")
target_link_libraries(xylem_re2 PRIVATE "${XYLEM_re2_ARCHIVE}")
target_include_directories(xylem_re2 PRIVATE "${XYLEM_PORTABLE}/re2")
target_compile_options(xylem_re2 PRIVATE -w)
set_target_properties(xylem_re2 PROPERTIES CXX_STANDARD 17)
add_library(xylem_dep::re2 ALIAS xylem_re2)

# Copies the terms of all that is linked in, and the licences that those refer to, into <folder>.
function(xylem_gather_licenses folder)
  file(MAKE_DIRECTORY "${folder}")
  foreach(package libarchive-dev libboost1.74-dev libbz2-dev libcli11-dev libexpat1-dev libfmt-dev liblzma-dev
                  libre2-dev libstemmer-dev libtomlplusplus-dev libutf8proc-dev libxxhash-dev libzstd-dev nettle-dev
                  nlohmann-json3-dev w3c-sgml-lib zlib1g-dev libstdc++-12-dev libc6-dev)
    string(REGEX REPLACE "-dev$" "" name ${package})
    file(COPY_FILE /usr/share/doc/${package}/copyright "${folder}/${name}.txt")
  endforeach()
  file(COPY_FILE "${XYLEM_PORTABLE}/share/licenses/httplib/LICENSE" "${folder}/cpp-httplib.txt")
  foreach(name Apache-2.0 GPL-2 GPL-3 LGPL-2.1 LGPL-3)
    file(COPY_FILE /usr/share/common-licenses/${name} "${folder}/${name}.txt")
  endforeach()
endfunction()
