crosspoint_layer(report
  SOURCES advice.cpp comparison_table.cpp data_formats.cpp event_table.cpp findings.cpp listing.cpp
          page.cpp page_data.cpp preview.cpp ranking.cpp reproduction_table.cpp search_table.cpp
          source_columns.cpp summary.cpp text_grid.cpp wording.cpp
  LAYERS campaign
  LIBRARIES nlohmann_json::nlohmann_json)

find_file(CROSSPOINT_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED
          DOC "Chart.js 3, which reports embed")
set(page page.html page.css data.js figure.js curves.js model_map.js profiles.js cost.js main.js)
list(TRANSFORM page PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/page/)
crosspoint_embed(crosspoint_report page.inc ${CROSSPOINT_CHART_JS} ${page})
