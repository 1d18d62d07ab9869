crosspoint_layer(cli
  SOURCES commands.cpp console.cpp destination.cpp options.cpp output.cpp
  LAYERS report
  LIBRARIES Boost::program_options spdlog::spdlog)

add_executable(crosspoint main.cpp)
target_link_libraries(crosspoint PRIVATE crosspoint::cli)
set_target_properties(crosspoint PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
crosspoint_options(crosspoint)
add_dependencies(crosspoint crosspoint-simgrid)
install(TARGETS crosspoint crosspoint-simgrid)
