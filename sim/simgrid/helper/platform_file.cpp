#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <boost/algorithm/string/replace.hpp>
#include <fstream>
#include <simgrid/s4u/Engine.hpp>

#include "sim/simgrid/helper/tasks.hpp"

namespace crosspoint::actors {

void load_platform(simgrid::s4u::Engine& engine, const std::string& xml, const std::string& name) {
  // SimGrid reads only files, so it gets one that lives in memory.
  const int descriptor = memfd_create("platform", 0);
  const std::string file = fmt::format("/proc/self/fd/{}", descriptor);
  constexpr const char* prolog =
      R"(<?xml version="1.0"?><!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">)";
  if (!(std::ofstream(file) << prolog << xml << std::flush)) {
    give_up("cannot keep a copy of the platform in memory");
  }
  try {
    engine.load_platform(file);
  } catch (const std::exception& error) {
    give_up(boost::replace_all_copy(std::string(error.what()), file, name));
  }
  close(descriptor);
}

}  // namespace crosspoint::actors
