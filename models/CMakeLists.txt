crosspoint_layer(models LAYERS scenario LIBRARIES Eigen3::Eigen)
