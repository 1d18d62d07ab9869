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

# crosspoint_layer(NAME SOURCES ... [LAYERS ...] [LIBRARIES ...])
#
# Makes the current folder the library crosspoint::NAME. Its headers are reachable as
# "crosspoint/NAME/..." through a link that only its dependants have on their include path, so an
# include that goes against the layering does not compile.
function(crosspoint_layer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LAYERS;LIBRARIES" ${ARGN})
  set(include_root ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${include_root}/crosspoint)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/crosspoint/${name} SYMBOLIC)
  list(TRANSFORM ARG_LAYERS PREPEND crosspoint::)

  add_library(crosspoint_${name} STATIC ${ARG_SOURCES})
  add_library(crosspoint::${name} ALIAS crosspoint_${name})
  target_include_directories(crosspoint_${name} PUBLIC ${include_root})
  target_link_libraries(crosspoint_${name} PUBLIC ${ARG_LAYERS} PRIVATE fmt::fmt ${ARG_LIBRARIES})
  # It goes into the shared library too.
  set_target_properties(crosspoint_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(crosspoint_${name} PRIVATE -fno-semantic-interposition)
  crosspoint_options(crosspoint_${name})
  crosspoint_precompile(crosspoint_${name})
endfunction()
