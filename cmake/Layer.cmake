# The compiler settings that every target of this project shares.
function(crosspoint_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                           -Wno-sign-conversion -Wno-missing-field-initializers)
  # Fused multiply-add would make the digits depend on the machine.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  # A project that fetches this one and names no build type should not get a slow simulator.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
  if(CROSSPOINT_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Most of a build goes into parsing these again and again. It pays from a handful of sources on.
# Not fmt: its optimisation pragma would then break the vector engine at -O0.
function(crosspoint_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional> <set> <string>
    <variant> <vector> ${ARGN})
endfunction()

# Compiles the sources of each folder as one unit, so that its headers are parsed and its templates
# instantiated once. The private names of a folder must therefore differ.
function(crosspoint_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CROSSPOINT_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Lets TARGET and its dependants include "NAME/...", the path of the current folder from the root,
# and nothing else of the root. An include that goes against the layers then does not compile.
function(crosspoint_expose target scope name)
  set(include_root ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)
  target_include_directories(${target} ${scope} ${include_root})
endfunction()

# crosspoint_layer(NAME [EXCEPT PATTERN] [LAYERS ...] [LIBRARIES ...])
#
# Makes the library crosspoint::NAME of all sources in and below the current folder, except those
# whose path matches PATTERN.
function(crosspoint_layer name)
  cmake_parse_arguments(ARG "" "EXCEPT" "LAYERS;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(ARG_EXCEPT)
    list(FILTER sources EXCLUDE REGEX ${ARG_EXCEPT})
  endif()
  list(TRANSFORM ARG_LAYERS PREPEND crosspoint::)

  add_library(crosspoint_${name} STATIC ${sources})
  add_library(crosspoint::${name} ALIAS crosspoint_${name})
  crosspoint_expose(crosspoint_${name} PUBLIC ${name})
  target_link_libraries(crosspoint_${name} PUBLIC ${ARG_LAYERS} PRIVATE fmt::fmt ${ARG_LIBRARIES})
  # It goes into the shared library too.
  set_target_properties(crosspoint_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(crosspoint_${name} PRIVATE -fno-semantic-interposition)
  crosspoint_options(crosspoint_${name})
  crosspoint_unite(crosspoint_${name})
  crosspoint_precompile(crosspoint_${name})
endfunction()
