crosspoint_layer(support LIBRARIES EXPAT::EXPAT Threads::Threads)
target_link_libraries(crosspoint_support PUBLIC Boost::headers)
