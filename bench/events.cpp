// The speed of the event engines with each feature of programs and machines, against that of a
// plain crossbar. It prints a table for docs/reference/performance.md.
//
//   bench-events CROSSPOINT
#include <fmt/format.h>

#include "bench/process.hpp"

namespace {

using namespace crosspoint::bench;

struct System {
  const char* name;
  Arguments settings;
  double services = 1;  ///< In one request or transaction.
};

Arguments network(Arguments settings) {
  settings.insert(settings.begin(), {"network.topology=crossbar", "network.timing=asynchronous",
                                     "processors.count=16"});
  return settings;
}

Arguments thinking(Arguments settings) {
  settings.insert(settings.end(),
                  {"processors.think={exponential=1}", "memories.service={exponential=1}"});
  return network(std::move(settings));
}

/// Computes and then references, with further `fields`. One `more` state can come `after` the
/// first.
Arguments program(const std::string& fields, const std::string& after = "r",
                  const std::string& more = "") {
  return network({fmt::format(
      "processors.program=[{{name='p',states=[{{name='c',compute={{exponential=1}},next='{}'}},"
      "{{name='r',reference={{exponential=1}},next='c'{}}}{}]}}]",
      after, fields, more)});
}

Arguments machine(const std::string& fields, Arguments settings = {}) {
  settings.insert(settings.end(),
                  {"machine.population=16",
                   fmt::format("machine.bank=[{{name='a',count=16,service={{exponential=1}}{}}},"
                               "{{name='b',count=16,service={{exponential=1}}}}]",
                               fields)});
  return settings;
}

std::vector<System> systems() {
  return {{"A program", program("")},
          {"Four tasks, with a cost of changing",
           thinking({"processors.tasks=4", "processors.switch_time=0.1"})},
          {"Four requests in a state", program(",requests=4")},
          {"A lookahead", program(",lookahead=0.5")},
          {"A lock", program(",signal='s'", "w", ",{name='w',wait='s',initial=8,next='r'}")},
          {"Return queues", thinking({"processors.return_service=0.2"})},
          {"Circuits through two stages",
           thinking({"network.topology=omega", "network.radix=4", "network.switching=circuit"})},
          {"A machine", machine(""), 2},
          {"With a delta network", machine(",delta=4"), 2},
          {"With processor sharing", machine(",discipline='processor-sharing'"), 2},
          {"With classes and unlike servers",
           machine(",speeds=[1,2]",
                   {"machine.class=[{name='x',share=0.5},{name='y',share=0.5,service={b=2}}]"}),
           2}};
}

/// Each of two replications runs 16 processors or customers.
double services_per_second(const std::string& crosspoint, System system) {
  constexpr double length = 400'000;
  system.settings.insert(system.settings.end(), {"run.replications=2", "run.warmup=0",
                                                 fmt::format("run.length={}", length)});
  const Usage usage = run_crosspoint(
      {crosspoint, "run", "--threads=1", "--models=none", "--format=csv"}, system.settings);
  return 2 * 16 * length * system.services * number_after("throughput,simulation,", usage.output) /
         usage.cpu_seconds;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::fputs("usage: bench-events CROSSPOINT\n", stderr);
    return 2;
  }
  fmt::print(
      "| 16 processors or customers | Share of the crossbar's services per second |\n|---|---|\n");
  for (const System& system : systems()) {
    // The two run in turn, since the machine's speed drifts.
    fmt::print("| {} | {:.2f} |\n", system.name, typical([&] {
                 return services_per_second(argv[1], system) /
                        services_per_second(argv[1], {"", thinking({})});
               }));
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
