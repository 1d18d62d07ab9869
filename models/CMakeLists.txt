crosspoint_layer(models
  SOURCES blocking_network.cpp catalogue.cpp decomposition.cpp persistent_blocking.cpp
          prediction.cpp queue_chain.cpp queue_classes.cpp rotating.cpp turn_back_combined.cpp
          turn_back_feedback.cpp unbuffered.cpp
  LAYERS scenario)
