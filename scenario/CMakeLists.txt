crosspoint_layer(scenario EXCEPT "^(booksim|keys|platform|reading)/" LAYERS topologies
                 LIBRARIES PkgConfig::tomlplusplus)

# The keys and the readers are cold code, except the readers of files with millions of lines.
set(hot reading/matrix_file.cpp reading/trace_file.cpp)
file(GLOB_RECURSE cold CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     booksim/*.cpp keys/*.cpp platform/*.cpp reading/*.cpp)
list(REMOVE_ITEM cold ${hot})
crosspoint_objects(crosspoint_scenario_cold scenario ${cold})
crosspoint_cold(crosspoint_scenario_cold)
target_sources(crosspoint_scenario PRIVATE ${hot} $<TARGET_OBJECTS:crosspoint_scenario_cold>)
