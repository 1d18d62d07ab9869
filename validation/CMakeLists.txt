crosspoint_layer(validation
  SOURCES estimate.cpp experiment.cpp history.cpp observed_run.cpp verdict.cpp warmup.cpp
  LAYERS models sim)
