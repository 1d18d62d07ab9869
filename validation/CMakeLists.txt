crosspoint_layer(validation
  SOURCES caveats.cpp estimate.cpp experiment.cpp history.cpp observed_run.cpp outcome.cpp
          profile.cpp stopping.cpp verdict.cpp warmup.cpp
  LAYERS models sim)
