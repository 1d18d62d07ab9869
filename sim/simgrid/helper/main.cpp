#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <fstream>
#include <simgrid/s4u/Engine.hpp>

#include "sim/simgrid/helper/tasks.hpp"

namespace crosspoint::actors {

void give_up(const std::string& reason) {
  std::fputs((reason + "\n").c_str(), stderr);
  _exit(1);
}

void load_platform(s4u::Engine& engine, const std::string& xml, const std::string& name) {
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

int main(int argc, char** argv) try {
  using namespace crosspoint;
  const std::string task = argc == 2 ? argv[1] : "";
  if (task != "routes" && task != "simulate") {
    actors::give_up("crosspoint-simgrid is started by crosspoint; see crosspoint --help");
  }
  // SimGrid aborts on a bad platform, which must not leave a core file behind.
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  // SimGrid takes its settings as arguments. A transfer is to take its size over its share of the
  // bandwidth. Times closer than the precision count as equal, and none should: see pace_clock().
  std::array<std::string, 9> words{"crosspoint-simgrid",           "--log=root.thres:error",
                                   "--log=root.fmt:%m%n",          "--cfg=network/model:CM02",
                                   "--cfg=network/crosstraffic:0", "--cfg=network/TCP-gamma:0",
                                   "--cfg=surf/precision:1e-300",  "--cfg=contexts/stack-size:128",
                                   "--cfg=contexts/guard-size:1"};
  std::array<char*, words.size() + 1> arguments{};
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  int count = words.size();
  simgrid::s4u::Engine engine(&count, arguments.data());  // NOLINT(misc-const-correctness)
  const Channel channel(Channel::helper_end);
  if (task == "routes") {
    actors::describe_routes(engine, channel);
    _exit(0);
  }
  actors::simulate(engine, channel);
  actors::give_up("deadlock: every actor waits for another");
} catch (const std::exception& error) {
  crosspoint::actors::give_up(error.what());
}
