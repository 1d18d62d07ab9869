crosspoint_layer(campaign EXCEPT ^mpi/ LAYERS validation LIBRARIES HDF5::HDF5)
crosspoint_cold(crosspoint_campaign)
target_compile_definitions(crosspoint_campaign PUBLIC CROSSPOINT_VERSION="${PROJECT_VERSION}")

foreach(folder examples published)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/${folder}/*)
  crosspoint_embed(crosspoint_campaign ${folder}.inc ${files})
endforeach()
