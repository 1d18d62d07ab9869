crosspoint_layer(models
  SOURCES assumptions.cpp bhandarkar.cpp blocking_network.cpp busiest_link.cpp catalogue.cpp
          circuit.cpp decomposition.cpp favourite_delta.cpp favourite_memory.cpp hardware_cost.cpp
          kruskal_snir.cpp kruskal_snir_asymptote.cpp multiple_bus.cpp packet_decomposition.cpp
          patel.cpp persistent_blocking.cpp prediction.cpp queue_chain.cpp queue_classes.cpp
          rotating.cpp single_buffer.cpp strecker.cpp tree_build_up.cpp turn_back_combined.cpp
          turn_back_feedback.cpp unbuffered.cpp
  LAYERS scenario)
