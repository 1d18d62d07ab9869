crosspoint_layer(sim EXCEPT ^simgrid/helper/ LAYERS scenario LIBRARIES hwy::hwy)
target_include_directories(crosspoint_sim SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# Highway includes each of these files in itself, once for each instruction set.
set_source_files_properties(random/draw_all.cpp vector/vector_engine.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(simgrid/helper)
