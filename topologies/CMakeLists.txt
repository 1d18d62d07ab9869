crosspoint_layer(topologies SOURCES cost.cpp multistage.cpp)
