# A shared library that holds the layers and exports none of them, so that its users need one header
# and no other package.
add_library(crosspoint_library SHARED campaign.cpp records.cpp system.cpp)
add_library(crosspoint::crosspoint ALIAS crosspoint_library)
target_include_directories(crosspoint_library
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(crosspoint_library PRIVATE crosspoint::report fmt::fmt)
crosspoint_expose(crosspoint_library PRIVATE library)
target_link_options(crosspoint_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(crosspoint_library PROPERTIES
  OUTPUT_NAME crosspoint EXPORT_NAME crosspoint
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
crosspoint_options(crosspoint_library)
crosspoint_cold(crosspoint_library)
add_dependencies(crosspoint_library crosspoint-simgrid)
