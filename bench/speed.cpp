// Speed and memory of the crosspoint executable, side by side with BookSim 2 if its path is given.
// Everything is measured from outside, over whole processes with all their statistics on.
//
//   bench-speed CROSSPOINT [BOOKSIM]
#include <fmt/core.h>

#include <fstream>

#include "crosspoint/sim/vector/vector_engine.hpp"
#include "process.hpp"

namespace {

using namespace crosspoint::bench;

Usage simulate(const std::string& program, const Arguments& settings,
               const std::string& option = "--engine=auto") {
  return run_crosspoint({program, "run", "--threads=1", "--format=csv", "--models=none", option},
                        settings);
}

double crosspoint_rate(const std::string& program, const std::string& option, std::size_t cycles) {
  constexpr std::size_t replications = 16;
  const Usage usage = simulate(
      program,
      {"processors.count=64", "processors.load=0.5", "processors.queue=unbounded", "run.warmup=0",
       fmt::format("run.length={}", cycles), fmt::format("run.replications={}", replications)},
      option);
  return static_cast<double>(cycles * replications) / usage.cpu_seconds;
}

double booksim_rate(const std::string& program) {
  const Scratch configuration("booksim");
  std::ofstream(configuration.path)
      << "topology = fly; k = 2; n = 6; routing_function = dest_tag; num_vcs = 1;\n"
         "vc_buf_size = 8; packet_size = 1; routing_delay = 0; speculative = 1;\n"
         "vc_allocator = piggyback; wait_for_tail_credit = 0; traffic = uniform;\n"
         "injection_rate = 0.5; warmup_periods = 1; sample_period = 5000; max_samples = 4;\n";
  // Its exit code is 255 on success, so the report decides.
  const Usage usage = run({program, configuration.path});
  const std::string_view label = "Time taken is ";
  const std::size_t found = usage.output.find(label);
  if (found == std::string::npos) {
    throw std::runtime_error("BookSim did not report its cycles:\n" + usage.output);
  }
  return std::stod(usage.output.substr(found + label.size())) / usage.cpu_seconds;
}

void report_speed(const std::string& program, const std::string& booksim) {
  const double peer = booksim.empty() ? 0 : typical([&] { return booksim_rate(booksim); });
  const auto row = [&](const std::string& name, double rate) {
    fmt::print("| {} | {:.0f} | {} |\n", name, rate,
               peer > 0 ? fmt::format("{:.0f}", rate / peer) : "not measured");
  };
  fmt::print("| 64 ports, load 0.5 | Cycles per CPU second | Times BookSim |\n|---|---|---|\n");
  if (peer > 0) {
    row("BookSim 2", peer);
  }
  row("Plain engine", typical([&] { return crosspoint_rate(program, "--engine=plain", 20'000); }));
  const Arguments targets = crosspoint::vector_targets();
  for (std::size_t i = 0; i < std::min<std::size_t>(2, targets.size()); ++i) {
    row("Vector engine, " + targets[i], typical([&] {
          return crosspoint_rate(program, "--vector-target=" + targets[i], 300'000);
        }));
  }
}

/// Of a closed crossbar, over `work` time units of all processors together.
double access_rate(const std::string& program, const std::string& engine, std::size_t processors,
                   double work) {
  const double length = work / static_cast<double>(processors);
  const Usage usage =
      simulate(program,
               {"network.topology=crossbar", "network.timing=asynchronous",
                fmt::format("processors.count={}", processors), "processors.think={exponential=1}",
                "memories.service={exponential=1}", "run.warmup=0", "run.replications=2",
                fmt::format("run.length={}", length)},
               "--engine=" + engine);
  const std::string label = "throughput,simulation,";
  const double throughput = std::stod(usage.output.substr(usage.output.find(label) + label.size()));
  return 2 * work * throughput / usage.cpu_seconds;
}

void report_event_speed(const std::string& program) {
  fmt::print(
      "\n| Processors | Event engine, accesses per CPU second | SimGrid | Ratio "
      "|\n|---|---|---|---|\n");
  for (const std::size_t processors : {16, 1024}) {
    const double own = typical([&] { return access_rate(program, "plain", processors, 5e6); });
    const double peer = typical([&] { return access_rate(program, "simgrid", processors, 2e5); });
    fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} |\n", processors, own, peer, own / peer);
  }
}

void report_memory(const std::string& program) {
  fmt::print(
      "\n| 1,024 ports, unbounded queues, 10,000 cycles | Peak MB at load 0.5 | At load 1 | "
      "At load 1, bias 0.9 |\n|---|---|---|---|\n");
  for (const std::string kind : {"blocking", "turn-back", "rotating"}) {
    const auto peak = [&](Arguments settings) {
      settings.insert(settings.end(),
                      {"processors.count=1024", "processors.queue=unbounded",
                       "network.switch=" + kind, "run.warmup=0", "run.length=10000"});
      return simulate(program, settings).peak_megabytes;
    };
    fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} |\n", kind, peak({"processors.load=0.5"}),
               peak({"processors.load=1"}),
               peak({"processors.load=1", "traffic.pattern=biased", "traffic.bias=0.9"}));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2 || argc > 3) {
    throw std::invalid_argument("usage: bench-speed CROSSPOINT [BOOKSIM]");
  }
  report_speed(argv[1], argc > 2 ? argv[2] : "");
  report_event_speed(argv[1]);
  report_memory(argv[1]);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
