crosspoint_layer(validation LAYERS models sim)
