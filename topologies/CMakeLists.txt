crosspoint_layer(topologies LAYERS support)
