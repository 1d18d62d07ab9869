crosspoint_layer(scenario
  SOURCES consistency.cpp document.cpp domains.cpp flow_graph.cpp key_table.cpp keys.cpp
          matrix_file.cpp measures.cpp names.cpp patterns.cpp resolver.cpp scenario.cpp
          spreadsheet.cpp text_file.cpp time.cpp trace.cpp trace_file.cpp traffic_matrix.cpp
          traffic_parts.cpp value.cpp
  LAYERS topologies
  LIBRARIES PkgConfig::tomlplusplus)
target_link_libraries(crosspoint_scenario PUBLIC Boost::headers)
