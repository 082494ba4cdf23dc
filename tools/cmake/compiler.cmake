# Language level, optimisation, warnings and sanitizers for every target of the project.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  find_program(XYLEM_CCACHE ccache)
  if(XYLEM_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${XYLEM_CCACHE}")
  endif()
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    -ffunction-sections -fdata-sections)
add_link_options(-Wl,--gc-sections)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlapping copies inside std::string concatenation that cannot happen (bug 105329).
  add_compile_options(-Wno-restrict)
  if(CMAKE_UNITY_BUILD)  # these two would report the joining of files, not the code
    add_compile_options(-Wno-shadow -Wno-subobject-linkage)
  endif()
endif()
if(XYLEM_WERROR)
  add_compile_options(-Werror)
endif()
if(XYLEM_SANITIZE)
  add_compile_options(-fsanitize=${XYLEM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${XYLEM_SANITIZE})
endif()

# For code that every token or posting passes through. GCC vectorises loops of unknown length only from -O3 on.
function(xylem_hot_sources)
  if(NOT CMAKE_UNITY_BUILD)  # which would leave out each file that has options of its own
    file(GLOB hot ${ARGN})
    set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3>")
  endif()
endfunction()
