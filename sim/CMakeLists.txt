crosspoint_layer(sim
  SOURCES delay_histogram.cpp measurements.cpp parallel.cpp random.cpp simulation.cpp workload.cpp
          clocked/plain_engine.cpp clocked/processor.cpp clocked/switch.cpp
          vector/vector_engine.cpp
  LAYERS scenario
  LIBRARIES hwy::hwy Threads::Threads)
target_include_directories(crosspoint_sim SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(crosspoint_sim PUBLIC Boost::headers)
