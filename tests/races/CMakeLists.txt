# `--target races` runs a study under ThreadSanitizer. A whole instrumented build would take
# minutes, so only the layers that start threads or pass data between them are compiled again.
# They take the place of their namesakes in the libraries. Races inside the rest go unseen.
add_executable(crosspoint-races EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/cli/main.cpp)
target_link_libraries(crosspoint-races PRIVATE crosspoint::cli)
target_link_options(crosspoint-races PRIVATE -fsanitize=thread)
set_target_properties(crosspoint-races PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
crosspoint_options(crosspoint-races)

foreach(layer support sim validation campaign cli)
  get_target_property(sources crosspoint_${layer} SOURCES)
  list(FILTER sources EXCLUDE REGEX "draw_all.cpp|vector_engine.cpp")
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/${layer}/)
  crosspoint_objects(races_${layer} ${layer} ${sources})
  target_compile_options(races_${layer} PRIVATE -fsanitize=thread -O0 -g1)
  set_target_properties(races_${layer} PROPERTIES EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(crosspoint-races PRIVATE races_${layer})
endforeach()

# With more threads than points, the replications of a point run side by side too.
add_custom_target(races
  COMMAND crosspoint-races run --threads 12 --engine plain --set processors.count=8
          --set run.precision=0.03 --set "sweep.processors.load={from=0.1,to=0.6,step=0.1}"
          -o races.h5 --overwrite --measures throughput
  VERBATIM)
