#include "bench/peers.hpp"

#include <fmt/format.h>

#include <fstream>

#include "bench/process.hpp"

namespace crosspoint::bench {

double booksim_rate(const std::string& program, const std::string& configuration) {
  // Its exit code is 255 on success, so the report decides.
  const Usage usage = run({program, configuration});
  return number_after("Time taken is ", usage.output) / usage.cpu_seconds;
}

double booksim_rate(const std::string& program, int radix, int stages, int sample_period) {
  const Scratch configuration("booksim");
  std::ofstream(configuration.path) << fmt::format(
      "topology = fly; k = {}; n = {}; routing_function = dest_tag; num_vcs = 1;\n"
      "vc_buf_size = 8; packet_size = 1; routing_delay = 0; speculative = 1;\n"
      "vc_allocator = piggyback; wait_for_tail_credit = 0; traffic = uniform;\n"
      "injection_rate = 0.5; warmup_periods = 1; sample_period = {}; max_samples = 4;\n",
      radix, stages, sample_period);
  return booksim_rate(program, configuration.path);
}

double cnsim_rate(const std::string& program) {
  const Scratch configuration("cnsim");
  std::ofstream(configuration.path)
      << "[Network]\ntopology = SingleChipMesh\nscale = 8\nbuffer_size = 8\n"
         "[Workload]\ntraffic = uniform\npacket_length = 1\n"
         "[Simulation]\ninjection_increment = 0.02\nsimulation_time = 10000\nthreads = 1\n"
         "[Files]\noutput_file = /dev/null\nlog_file = /dev/null\n";
  const Usage usage = run({program, configuration.path});
  // It times each load itself, without the warm-up. The fastest counts.
  double best = 0;
  const std::string label = "Time elapsed: ";
  for (auto at = usage.output.find(label); at != std::string::npos;
       at = usage.output.find(label, at + 1)) {
    const std::string report = usage.output.substr(at);
    best = std::max(best, number_after("Arrived:", report) *
                              number_after("Internal Hops:", report) / number_after(label, report));
  }
  if (best == 0) {
    throw std::runtime_error("CNSim reported no hops:\n" + usage.output);
  }
  return best;
}

}  // namespace crosspoint::bench
