crosspoint_layer(campaign
  SOURCES atomic_file.cpp hdf5_file.cpp results.cpp results_file.cpp runner.cpp study.cpp table.cpp
  LAYERS validation
  LIBRARIES HDF5::HDF5)
target_compile_definitions(crosspoint_campaign PUBLIC CROSSPOINT_VERSION="${PROJECT_VERSION}")
