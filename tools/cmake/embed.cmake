# xylem_embed(<target> <name> <file>...) builds files into a program.
#
# It writes `embedded/<name>.inc`, which holds one `{"file name", {"bytes", size}},` for each file, for a source
# of <target> to include between the braces of an array:
#
#     struct File { std::string_view name, bytes; };
#     constexpr File kFiles[] = {
#     #include "embedded/<name>.inc"
#     };
include_guard(GLOBAL)

# Writes `embedded/<name>.inc` for <target>, and leaves it untouched if it has that content already.
function(xylem_generated_include target name content)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/generated")
  file(WRITE "${folder}/${name}.new" "${content}")
  file(MAKE_DIRECTORY "${folder}/embedded")
  file(COPY_FILE "${folder}/${name}.new" "${folder}/embedded/${name}.inc" ONLY_IF_DIFFERENT)
  target_include_directories(${target} PRIVATE "${folder}")
  target_compile_options(${target} PRIVATE -Wno-overlength-strings)
endfunction()

function(xylem_embed target name)
  set(entries "")
  foreach(path IN LISTS ARGN)
    get_filename_component(path "${path}" ABSOLUTE)
    get_filename_component(file_name "${path}" NAME)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
    file(SIZE "${path}" size)
    file(READ "${path}" bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "{\"${file_name}\", {\"${bytes}\", ${size}}},\n")
  endforeach()
  xylem_generated_include(${target} ${name} "${entries}")
endfunction()
