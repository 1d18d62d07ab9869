#include "bench/known_systems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace crosspoint {
namespace {

using Systems = std::vector<KnownSystem>;

std::string crossbar() {
  return "network.topology = 'crossbar'\n";
}
std::string asynchronous() {
  return crossbar() + "network.timing = 'asynchronous'\n";
}
std::string circuits() {
  return crossbar() + "network.switching = 'circuit'\n";
}
std::string shared_module() {
  return "network.admission = 'same-cycle'\ntraffic = { pattern = 'hot-spot', fraction = 1 }\n";
}

std::string to_precision(double precision) {
  return fmt::format("\nrun.precision = {}", precision);
}

/// One asynchronous module with Poisson arrivals.
std::string poisson_queue(double load, const std::string& service) {
  return fmt::format("{}processors = {{ count = 1, load = {} }}\nmemories.service = {}\n",
                     asynchronous(), load, service);
}

std::string markov_queue(double load) {
  return poisson_queue(load, "{ exponential = 1 }");
}

/// A time of 1, or seldom a long one.
struct HeavyTail {
  double longest;
  double probability;

  double mean() const { return 1 + probability * (longest - 1); }
  double second_moment() const { return 1 + probability * (longest * longest - 1); }
  std::string toml() const {
    return fmt::format("{{ values = [1, {}], probabilities = [{}, {}] }}", longest, 1 - probability,
                       probability);
  }
};

/// Patel (1981).
double unbuffered_throughput(double load, int stages) {
  return stages == 0 ? load : unbuffered_throughput(1 - std::pow(1 - load / 2, 2), stages - 1);
}

/// Kruskal and Snir (1983): one 2x2 switch whose buffers never fill.
double single_switch_wait(double load) {
  return load / (4 * (1 - load));
}

/// Two processors share one module, and the packets that do not fit wait at the processors. No
/// cycle of the module is wasted, so the wait is that of one queue with two Bernoulli sources.
double shared_module_delay(double load) {
  return 2 + load / (2 * (1 - 2 * load));
}

/// Pollaczek and Khinchine.
double poisson_delay(double load, double mean, double second_moment) {
  return mean + load * second_moment / (2 * (1 - load * mean));
}

/// The loss probability of an M/M/1 queue with `places` besides its server.
double markov_loss(double load, int places) {
  return (1 - load) * std::pow(load, places + 1) / (1 - std::pow(load, places + 2));
}

/// A processor with n places for requests completes n in each round trip, if nothing is in its way.
Systems long_pipelines() {
  const std::string closed = "network.replies = true\nnetwork.buffer = 64\n";
  return {
      {"1 processor, 4 outstanding, round trip 161",
       closed + crossbar() +
           "network.link_delay = 80\nprocessors = { count = 1, load = 1, outstanding = 4 }",
       "throughput", 4.0 / 161},
      {"4 processors on separate paths, round trip 161",
       closed + "network.link_delay = 40\ntraffic.pattern = 'bit-complement'\n"
                "processors = { count = 4, load = 1, outstanding = 4 }",
       "throughput", 4.0 / 161},
      {"1 processor, load 0.5, round trip 201",
       closed + crossbar() +
           "network.link_delay = 100\nprocessors = { count = 1, load = 0.5, outstanding = 1 }",
       "throughput", 1.0 / 202},
      {"one switch, link delay 500",
       "network = { link_delay = 500, buffer = 'unbounded' }\n"
       "processors = { count = 2, load = 0.5 }",
       "delay", 500 + single_switch_wait(0.5)},
  };
}

/// In each, one resource is always busy.
Systems periodic_schedules() {
  return {
      {"2 buses, 8 processors with 4 requests each",
       "network = { topology = 'bus', buses = 2, replies = true }\n"
       "processors = { count = 8, load = 1, outstanding = 4 }",
       "throughput", 0.125},
      {"4 circuits for one module of 3 cycles",
       circuits() + "processors = { count = 4, load = 1, outstanding = 1 }\n"
                    "memories = { count = 1, service = 3 }",
       "throughput", 1.0 / 12},
      {"3 processors in round robin",
       circuits() + "network.arbiter = 'round-robin'\nobserve.processors = true\n"
                    "processors = { count = 3, load = 1, outstanding = 1 }\nmemories.count = 1",
       "throughput_processor_0", 1.0 / 3},
      {"2 slots in a credit loop of 7 cycles",
       "network = { buffer = 2, link_delay = 5, credit_delay = 2 }\n"
       "processors = { count = 2, load = 1 }\ntraffic.pattern = 'bit-complement'",
       "throughput", 2.0 / 7},
      {"3 processors that think for 10, one module of 7",
       asynchronous() +
           "processors = { count = 3, think = 10 }\nmemories = { count = 1, service = 7 }",
       "throughput", 1.0 / 21},
      {"a machine with constant times of 3 and 7",
       "machine.population = 2\nmachine.bank = [{ name = 'a', count = 1, service = 3 }, "
       "{ name = 'b', count = 1, service = 7 }]",
       "transactions", 1.0 / 7},
  };
}

Systems long_bursts() {
  const auto source = [](int burst, int service) {
    return fmt::format(
        "{}processors = {{ count = 1, load = 0.25 }}\nmemories.service = {}\n"
        "traffic = {{ burst = {}, idle = {} }}",
        crossbar(), service, burst, 3 * burst);
  };
  // With a service of 2, the module's work rises by 1 in a cycle that is on, and else falls by 1.
  // Seen from an arrival it is geometric, with the ratio of the chances to stay on and to stay off.
  const double ratio = (1 - 1.0 / 20) / (1 - 1.0 / 60);
  return {
      {"bursts of 500", source(500, 1) + to_precision(0.2), "throughput", 0.25},
      {"bursts of 200 that overload their module", source(200, 2) + to_precision(0.3), "throughput",
       0.25},
      {"bursts of 20 that overload their module", source(20, 2) + to_precision(0.1), "delay",
       2 + ratio / (1 - ratio)},
  };
}

Systems heavy_tails() {
  const auto queue = [](const std::string& name, HeavyTail tail, const std::string& run) {
    return KnownSystem{name, poisson_queue(0.1, tail.toml()) + run, "delay",
                       poisson_delay(0.1, tail.mean(), tail.second_moment())};
  };
  const HeavyTail cycles{30, 0.005};
  const HeavyTail pause{3000, 0.001};
  return {
      queue("1 service in 1,000 takes 100", {100, 1e-3}, to_precision(0.05)),
      queue("1 service in 5,000 takes 100", {100, 2e-4}, to_precision(0.05)),
      queue("1 service in 1,000,000 takes 10,000, short budget", {1e4, 1e-6}, "run.budget = 3e4"),
      // Bernoulli arrivals have S (S - 1) in the place of S squared.
      {"clocked, 1 service in 200 takes 30",
       crossbar() + "processors = { count = 1, load = 0.4 }\nmemories.service = " + cycles.toml() +
           to_precision(0.1),
       "delay", poisson_delay(0.4, cycles.mean(), cycles.second_moment() - cycles.mean())},
      {"1 think time in 1,000 takes 3,000",
       asynchronous() + "processors.count = 1\nprocessors.think = " + pause.toml() +
           to_precision(0.2),
       "throughput", 1 / (pause.mean() + 1)},
      {"1 request in 1,000 goes to a module of 300",
       poisson_queue(0.5, "[1, 300]") +
           "memories.count = 2\ntraffic = { pattern = 'hot-spot', fraction = 0.998 }" +
           to_precision(0.05),
       "delay", 0.999 * poisson_delay(0.4995, 1, 1) + 0.001 * poisson_delay(0.0005, 300, 9e4)},
      {"a program pauses for 2,000 after 1 reference in 1,000",
       asynchronous() +
           "processors.count = 1\nprocessors.program = [{ name = 'p', states = ["
           "{ name = 'work', compute = 1, next = 'load' }, "
           "{ name = 'load', reference = 1, next = { work = 0.999, pause = 0.001 } }, "
           "{ name = 'pause', compute = 2000, next = 'work' }] }]" +
           to_precision(0.1),
       "throughput", 1.0 / 4},
  };
}

Systems rare_events() {
  const auto loss = [](double load, int places, double precision) {
    return KnownSystem{
        fmt::format("M/M/1 at load {} with {} places", load, places),
        fmt::format("{}memories.queue = {}{}", markov_queue(load), places, to_precision(precision)),
        "loss_probability", markov_loss(load, places)};
  };
  return {
      loss(0.5, 9, 0.03),
      loss(0.5, 11, 0.03),
      loss(0.5, 14, 0.03),
      loss(0.5, 28, 0.03),
      loss(0.9, 70, 0.1),
      {"unbuffered switch, load 0.002",
       "network.switch = 'unbuffered'\nprocessors = { count = 2, load = 0.002 }" +
           to_precision(0.05),
       "loss_probability", 0.002 / 4},
      {"one switch, load 0.002", "processors = { count = 2, load = 0.002 }" + to_precision(0.05),
       "waiting", single_switch_wait(0.002)},
      {"M/M/1, load 0.5", markov_queue(0.5), "delay_p99", 2 * std::log(100)},
      // The wait exceeds k with probability (5/9) (4/9)^k, which is 0.0096 for k = 5.
      {"one module, 80% of saturation",
       shared_module() + "network.buffer = 32\nprocessors = { count = 2, load = 0.4, queue = 8 }" +
           to_precision(0.03),
       "delay_p99", 2 + 5},
  };
}

Systems near_saturation() {
  return {
      {"M/M/1, 95% of saturation", markov_queue(0.95) + to_precision(0.1), "delay", 20},
      {"M/D/1, 95% of saturation", poisson_queue(0.95, "1") + to_precision(0.1), "delay",
       poisson_delay(0.95, 1, 1)},
      {"one module, 95% of saturation",
       shared_module() + "processors = { count = 2, load = 0.475, queue = 'unbounded' }" +
           to_precision(0.05),
       "delay", shared_module_delay(0.475)},
  };
}

}  // namespace

Systems ordinary_systems() {
  return {
      {"unbuffered, 64 ports, load 0.5",
       "network.switch = 'unbuffered'\nprocessors = { count = 64, load = 0.5 }", "throughput",
       unbuffered_throughput(0.5, 6)},
      {"blocking, 8 ports, load 0.1", "processors = { count = 8, load = 0.1, queue = 'unbounded' }",
       "throughput", 0.1},
      {"one switch, load 0.5",
       "network.buffer = 32\nprocessors = { count = 2, load = 0.5, queue = 'unbounded' }", "delay",
       2 + single_switch_wait(0.5)},
      {"one module, 90% of saturation",
       shared_module() + "processors = { count = 2, load = 0.45, queue = 'unbounded' }", "delay",
       shared_module_delay(0.45)},
      {"M/M/1, load 0.5", markov_queue(0.5), "delay", 2},
      {"M/D/1, 90% of saturation", poisson_queue(0.9, "1") + to_precision(0.03), "delay",
       poisson_delay(0.9, 1, 1)},
      // Two customers and one server have the weights 1, 2 and 2, so the server is busy 4/5 of the
      // time.
      {"two thinking processors, one module",
       asynchronous() + "processors = { count = 2, think = { exponential = 1 } }\n"
                        "memories = { count = 1, service = { exponential = 1 } }",
       "throughput", 0.4},
  };
}

Systems awkward_systems() {
  Systems all;
  for (const auto family : {long_pipelines, periodic_schedules, long_bursts, heavy_tails,
                            rare_events, near_saturation}) {
    std::ranges::move(family(), std::back_inserter(all));
  }
  return all;
}

}  // namespace crosspoint
