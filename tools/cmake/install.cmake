# What `cmake --install` puts in place, and the packages that `cpack` makes of it. The result can be moved as a whole.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(templates "${CMAKE_CURRENT_LIST_DIR}/package")
set(generated "${PROJECT_BINARY_DIR}/package")

install(TARGETS xylem xylem_c xylem_pipeline xylem_formats xylem_reader xylem_indexfmt xylem_fmt)
install(DIRECTORY indexfmt/include/ reader/include/ pipeline/include/ TYPE INCLUDE)
install(TARGETS xylem-serve DESTINATION libexec/xylem)
install(PROGRAMS tools/cluster/xylem-cluster TYPE BIN)

set(CMAKE_INSTALL_DOCDIR "${CMAKE_INSTALL_DATAROOTDIR}/doc/xylem")
install(DIRECTORY docs/ TYPE DOC PATTERN LICENSE EXCLUDE)
install(FILES docs/LICENSE TYPE DOC RENAME copyright)
install(FILES "${templates}/xylem.bash" DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME xylem)
add_custom_command(OUTPUT "${generated}/xylem.1" DEPENDS xylem "${templates}/manual_page.cmake" VERBATIM
  COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:xylem>" "-DVERSION=${PROJECT_VERSION}"
          "-DOUTPUT=${generated}/xylem.1" -P "${templates}/manual_page.cmake")
add_custom_target(xylem_manual_page ALL DEPENDS "${generated}/xylem.1")
install(FILES "${generated}/xylem.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

# What a program must link for each static library: Xylem's own archives, then other people's libraries.
set(reader_archives xylem_reader xylem_indexfmt xylem_fmt)
set(reader_needs re2 zstd xxhash utf8proc stemmer)
set(writer_archives xylem_pipeline xylem_formats)
set(writer_needs expat archive nettle z bz2 lzma)
list(TRANSFORM reader_archives APPEND .a OUTPUT_VARIABLE reader_files)
list(TRANSFORM writer_archives APPEND .a OUTPUT_VARIABLE writer_files)

configure_package_config_file("${templates}/XylemConfig.cmake.in" "${generated}/XylemConfig.cmake"
  INSTALL_DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/Xylem" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file("${generated}/XylemConfigVersion.cmake" COMPATIBILITY SameMinorVersion)
install(FILES "${generated}/XylemConfig.cmake" "${generated}/XylemConfigVersion.cmake"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/Xylem")

function(xylem_pkg_config name description)
  list(JOIN ARGN " -l" libraries)
  file(RELATIVE_PATH headers "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file("${templates}/xylem.pc.in" "${generated}/${name}.pc" @ONLY)
  install(FILES "${generated}/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
xylem_pkg_config(xylem "Reads Xylem indexes from C" xylem)
xylem_pkg_config(xylem-reader "Reads Xylem indexes from C++" ${reader_archives} ${reader_needs} pthread)
xylem_pkg_config(xylem-writer "Reads and writes Xylem indexes from C++"
  ${writer_archives} ${reader_archives} ${writer_needs} ${reader_needs} pthread)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME xylem)
set(CPACK_PACKAGE_CONTACT "The Xylem authors")
set(CPACK_PACKAGE_DESCRIPTION "The xylem command, with the C and C++ libraries and their headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
if(XYLEM_PORTABLE)
  xylem_gather_licenses("${generated}/licenses")
  install(DIRECTORY "${generated}/licenses" TYPE DOC)
  set(CPACK_PACKAGE_FILE_NAME "xylem-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= ${XYLEM_OLDEST_GLIBC})")
else()
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS libre2-dev libzstd-dev libxxhash-dev libutf8proc-dev libstemmer-dev
  libexpat1-dev libarchive-dev nettle-dev zlib1g-dev libbz2-dev liblzma-dev)
include(CPack)
