# The server is a program of its own: Debian's cpp-httplib loads OpenSSL, which would slow the start of every query.
xylem_dependency(cpp-httplib HEADER httplib.h PACKAGE libcpp-httplib-dev)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB page CONFIGURE_DEPENDS page/*)
xylem_program(xylem-serve ${sources})
xylem_embed(xylem-serve page ${page})
target_link_libraries(xylem-serve PRIVATE xylem_dep::cpp-httplib Threads::Threads)
# The header must see the options that the library was built with.
target_compile_definitions(xylem-serve PRIVATE
  CPPHTTPLIB_OPENSSL_SUPPORT CPPHTTPLIB_ZLIB_SUPPORT CPPHTTPLIB_BROTLI_SUPPORT)
