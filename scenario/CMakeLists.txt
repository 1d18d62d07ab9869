crosspoint_layer(scenario
  SOURCES document.cpp domains.cpp flow_graph.cpp keys.cpp matrix_file.cpp measures.cpp names.cpp
          patterns.cpp resolver.cpp spreadsheet.cpp text_file.cpp traffic_matrix.cpp value.cpp
  LAYERS topologies
  LIBRARIES Boost::headers PkgConfig::tomlplusplus)
