add_executable(record-fft record_fft.cpp)
target_link_libraries(record-fft PRIVATE fmt::fmt)
crosspoint_options(record-fft)
