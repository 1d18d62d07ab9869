crosspoint_layer(validation
  SOURCES estimate.cpp experiment.cpp history.cpp observed_run.cpp outcome.cpp stopping.cpp verdict.cpp warmup.cpp
  LAYERS models sim)
