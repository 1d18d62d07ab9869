crosspoint_layer(cli EXCEPT "^(main|manuals).cpp" LAYERS report
  LIBRARIES crosspoint_mpi Boost::program_options spdlog::spdlog)
crosspoint_cold(crosspoint_cli)

add_executable(crosspoint main.cpp)
target_link_libraries(crosspoint PRIVATE crosspoint::cli)
set_target_properties(crosspoint PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
crosspoint_options(crosspoint)
add_dependencies(crosspoint crosspoint-simgrid)

add_executable(crosspoint-manuals manuals.cpp)
target_link_libraries(crosspoint-manuals PRIVATE crosspoint::cli fmt::fmt)
crosspoint_options(crosspoint-manuals)
crosspoint_cold(crosspoint-manuals)
add_custom_command(OUTPUT crosspoint.1 COMMAND crosspoint-manuals page crosspoint.1
                   DEPENDS crosspoint-manuals)
add_custom_target(manual-page ALL DEPENDS crosspoint.1)
add_custom_target(reference
                  COMMAND crosspoint-manuals reference ${PROJECT_SOURCE_DIR}/docs/reference/commands-and-keys.md)
add_custom_target(pictures COMMAND scripts/pictures $<TARGET_FILE:crosspoint> docs/images
                  DEPENDS crosspoint WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
