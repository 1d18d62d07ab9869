crosspoint_layer(scenario EXCEPT "^(booksim|keys|platform|reading)/" LAYERS topologies
                 LIBRARIES PkgConfig::tomlplusplus ZLIB::ZLIB)

# The keys and the readers are cold code, except those in inputs/, whose files have
# millions of lines.
file(GLOB_RECURSE cold CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     booksim/*.cpp keys/*.cpp platform/*.cpp reading/*.cpp)
crosspoint_objects(crosspoint_scenario_cold scenario ${cold})
crosspoint_cold(crosspoint_scenario_cold)
target_sources(crosspoint_scenario PRIVATE $<TARGET_OBJECTS:crosspoint_scenario_cold>)
