# The examples are compiled in, so that `crosspoint list` needs no checkout.
file(GLOB example_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/examples/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example_files})
set(examples "")
foreach(file IN LISTS example_files)
  cmake_path(GET file STEM name)
  file(READ ${file} text)
  string(APPEND examples "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(GENERATE OUTPUT examples.inc CONTENT "${examples}")

crosspoint_layer(report
  SOURCES data_formats.cpp event_table.cpp listing.cpp source_columns.cpp summary.cpp text_grid.cpp
  LAYERS campaign
  LIBRARIES nlohmann_json::nlohmann_json)
target_include_directories(crosspoint_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
