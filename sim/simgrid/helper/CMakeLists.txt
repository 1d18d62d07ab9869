add_executable(crosspoint-simgrid actors.cpp flows.cpp main.cpp routes.cpp)
target_link_libraries(crosspoint-simgrid PRIVATE crosspoint::sim fmt::fmt PkgConfig::SimGrid)
set_target_properties(crosspoint-simgrid PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
crosspoint_options(crosspoint-simgrid)
