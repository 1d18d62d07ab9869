# Every build compiles it, so that it keeps up with the readers. Only scripts/fuzz links it.
if(CROSSPOINT_FUZZ)
  add_executable(fuzz-readers readers.cpp)
  target_link_options(fuzz-readers PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz-readers OBJECT readers.cpp)
endif()
target_link_libraries(fuzz-readers PRIVATE crosspoint::campaign fmt::fmt)
crosspoint_options(fuzz-readers)
