# `--target races` runs a study under ThreadSanitizer. A whole instrumented build would take
# minutes, so only the sources that start threads or pass data between them are compiled again.
# They take the place of their namesakes in the libraries. Races inside the rest go unseen.
set(sources campaign/point.cpp campaign/runner.cpp campaign/store/checkpoint.cpp campaign/tasks.cpp
            cli/campaign_commands.cpp cli/main.cpp sim/simulation.cpp
            support/system/cancellation.cpp support/system/parallel.cpp validation/observed_run.cpp)
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/)
add_executable(crosspoint-races EXCLUDE_FROM_ALL ${sources})
target_link_libraries(crosspoint-races PRIVATE crosspoint::cli fmt::fmt)
target_compile_options(crosspoint-races PRIVATE -fsanitize=thread -O0 -g1)
target_link_options(crosspoint-races PRIVATE -fsanitize=thread)
set_target_properties(crosspoint-races PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
crosspoint_options(crosspoint-races)

# With more threads than points, the replications of a point run side by side too.
add_custom_target(races
  COMMAND crosspoint-races run --threads 12 --engine plain --set processors.count=8
          --set run.precision=0.03 --set "sweep.processors.load={from=0.1,to=0.6,step=0.1}"
          -o races.h5 --overwrite --measures throughput
  VERBATIM)
