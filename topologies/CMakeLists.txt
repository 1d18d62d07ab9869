crosspoint_layer(topologies SOURCES omega.cpp)
