crosspoint_layer(support LIBRARIES EXPAT::EXPAT LibLZMA::LibLZMA Threads::Threads ZLIB::ZLIB)
target_link_libraries(crosspoint_support PUBLIC Boost::headers)
