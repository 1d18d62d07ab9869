# The compiler settings that every target of this project shares.
function(crosspoint_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                           -Wno-sign-conversion -Wno-missing-field-initializers)
  # Fused multiply-add would make the digits depend on the machine.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  # A project that fetches this one and names no build type should not get a slow simulator.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
  if(CROSSPOINT_UNITY)
    # GCC would spend a sixth of its time on so large a unit in collecting garbage. The value is in kB.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
  endif()
  if(CROSSPOINT_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  # The sources of a target compile as one unit, so that their headers are parsed and their
  # templates instantiated once. Their private names must therefore differ.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CROSSPOINT_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Optimises TARGET only lightly, which takes much less time to compile. This suits cold code, in
# which a run spends little of its time.
function(crosspoint_cold target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release,>:-O1>)
endfunction()

# Lets TARGET go into the shared library too, at no cost in speed.
function(crosspoint_shareable target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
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
  crosspoint_options(crosspoint_${name})
  crosspoint_shareable(crosspoint_${name})
endfunction()

# Makes the object library TARGET of the sources that follow. They see the headers and libraries
# that the layer NAME sees, but can be given other options.
function(crosspoint_objects target name)
  add_library(${target} OBJECT ${ARGN})
  foreach(property LINK_LIBRARIES INCLUDE_DIRECTORIES COMPILE_DEFINITIONS)
    get_property(value TARGET crosspoint_${name} PROPERTY ${property})
    set_property(TARGET ${target} PROPERTY ${property} ${value})
  endforeach()
  crosspoint_options(${target})
  crosspoint_shareable(${target})
endfunction()
