add_library(bench_process STATIC peers.cpp process.cpp)
target_link_libraries(bench_process PUBLIC crosspoint::campaign fmt::fmt)
crosspoint_options(bench_process)

foreach(name accuracy campaign coverage models speed)
  add_executable(bench-${name} ${name}.cpp)
  target_link_libraries(bench-${name} PRIVATE bench_process)
  crosspoint_options(bench-${name})
endforeach()
