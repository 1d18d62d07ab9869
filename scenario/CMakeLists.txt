crosspoint_layer(scenario LAYERS topologies LIBRARIES PkgConfig::tomlplusplus)
