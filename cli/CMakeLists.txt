crosspoint_layer(cli
  SOURCES campaign_commands.cpp checkpoint.cpp commands.cpp console.cpp interrupts.cpp options.cpp
          output.cpp page_file.cpp
  LAYERS report
  LIBRARIES crosspoint_mpi Boost::program_options spdlog::spdlog)

add_executable(crosspoint main.cpp)
target_link_libraries(crosspoint PRIVATE crosspoint::cli)
set_target_properties(crosspoint PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
crosspoint_options(crosspoint)
add_dependencies(crosspoint crosspoint-simgrid)
install(TARGETS crosspoint crosspoint-simgrid)
