crosspoint_layer(report LAYERS campaign LIBRARIES nlohmann_json::nlohmann_json)
crosspoint_cold(crosspoint_report)
# GCC wrongly suspects the edge iterators of Boost.Graph, and only this file should be excused.
set_source_files_properties(picture/springs.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

find_file(CROSSPOINT_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED
          DOC "Chart.js 3, which reports embed")
set(page page.html page.css data.js painting.js figure.js curves.js model_map.js profiles.js cost.js
         values.js network.js main.js)
list(TRANSFORM page PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/page/)
crosspoint_embed(crosspoint_report page.inc ${CROSSPOINT_CHART_JS} ${page})
