crosspoint_layer(scenario
  SOURCES consistency.cpp document.cpp domains.cpp fields.cpp flow_graph.cpp formula.cpp
          helper_process.cpp key_table.cpp keys.cpp machine.cpp matrix_file.cpp measures.cpp
          names.cpp network_keys.cpp patterns.cpp platform.cpp program.cpp resolver.cpp scenario.cpp
          search_request.cpp spreadsheet.cpp sweep.cpp text_file.cpp time.cpp timing_conflicts.cpp
          toml_text.cpp trace.cpp trace_file.cpp traffic_matrix.cpp traffic_parts.cpp value.cpp
          workload_keys.cpp
  LAYERS topologies
  LIBRARIES PkgConfig::tomlplusplus)
target_link_libraries(crosspoint_scenario PUBLIC Boost::headers)
