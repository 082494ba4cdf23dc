# The server is a program of its own: Debian's cpp-httplib loads OpenSSL, which would slow the start of every query.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB page CONFIGURE_DEPENDS page/*)
xylem_program(xylem-serve ${sources})
xylem_embed(xylem-serve page ${page})
target_link_libraries(xylem-serve PRIVATE Threads::Threads)

# Its author ships one header, and Debian splits that into a header and a library.
xylem_header_line(is_whole_header cpp-httplib httplib.h "^inline bool Server::process_and_close_socket")
if(is_whole_header)
  target_include_directories(xylem-serve SYSTEM PRIVATE "${XYLEM_cpp-httplib_INCLUDE}")
else()
  xylem_dependency(cpp-httplib HEADER httplib.h PACKAGE libcpp-httplib-dev)
  target_link_libraries(xylem-serve PRIVATE xylem_dep::cpp-httplib)
  # The header must see the options that the library was built with.
  target_compile_definitions(xylem-serve PRIVATE
    CPPHTTPLIB_OPENSSL_SUPPORT CPPHTTPLIB_ZLIB_SUPPORT CPPHTTPLIB_BROTLI_SUPPORT)
endif()
