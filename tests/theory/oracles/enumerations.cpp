// Small clocked systems without buffers, solved by going through every way that a cycle can go.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/chain.hpp"

namespace crosspoint::oracle {
namespace {

constexpr int none = -1;
using Requests = std::vector<int>;  ///< The module that each processor asks for, or none.

/// Every combination of requests, with its probability. `share` is of a processor and a module.
std::map<Requests, double> all_requests(int processors, int modules, double load,
                                        const auto& share) {
  std::map<Requests, double> all{{{}, 1}};
  for (int processor = 0; processor < processors; ++processor) {
    std::map<Requests, double> longer;
    for (const auto& [requests, probability] : all) {
      for (int module = none; module < modules; ++module) {
        Requests next = requests;
        next.push_back(module);
        longer[next] = probability * (module == none ? 1 - load : load * share(processor, module));
      }
    }
    all = longer;
  }
  return all;
}

double modules_asked(const Requests& requests) {
  std::set<int> modules(requests.begin(), requests.end());
  modules.erase(none);
  return static_cast<double>(modules.size());
}

/// In a 4x4 Omega network processors p and p + 2 share a switch, and only one of them gets to each
/// half of the modules. The mean is over the coins of both switches.
double modules_reached(const Requests& requests) {
  double reached = 0;
  for (std::size_t coins = 0; coins < 4; ++coins) {
    Requests left = requests;
    for (std::size_t first = 0; first < 2; ++first) {
      if (left[first] != none && left[first + 2] != none &&
          left[first] / 2 == left[first + 2] / 2) {
        left[first + 2 * (coins >> first & 1U)] = none;
      }
    }
    reached += modules_asked(left) / 4;
  }
  return reached;
}

double bandwidth_by(const std::string& model, const std::string& settings) {
  return solve(model, scenario_of("switching=circuit " + settings))
      .values.at({Quantity::bandwidth});
}

TEST_CASE("The models that drop the losers match an enumeration of all requests") {
  const auto mean = [](double favourite, const auto& served) {
    const auto share = [=](int processor, int module) {
      return processor == module ? favourite : (1 - favourite) / 3;
    };
    double sum = 0;
    for (const auto& [requests, probability] : all_requests(4, 4, 0.7, share)) {
      sum += probability * served(requests);
    }
    return Approx(sum).epsilon(1e-12);
  };
  const std::string uniform = "count=4 load=0.7 ";
  const std::string favourite = uniform + "pattern=favourite fraction=0.6 ";
  CHECK(bandwidth_by("strecker", uniform + "topology=crossbar") == mean(0.25, modules_asked));
  CHECK(bandwidth_by("strecker", favourite + "topology=crossbar") == mean(0.6, modules_asked));
  CHECK(bandwidth_by("favourite-memory", favourite + "topology=crossbar") ==
        mean(0.6, modules_asked));
  CHECK(
      bandwidth_by("multiple-bus", uniform + "topology=bus buses=2") ==
      mean(0.25, [](const Requests& requests) { return std::min(modules_asked(requests), 2.0); }));
  CHECK(bandwidth_by("patel", uniform) == mean(0.25, modules_reached));
  CHECK(bandwidth_by("favourite-delta", favourite) == mean(0.6, modules_reached));
  CHECK(bandwidth_by("unbuffered", favourite) == mean(0.6, modules_reached));
}

TEST_CASE("The models of buses match an enumeration of favourite requests") {
  const auto sizes = GENERATE(table<int, int>({{4, 4}, {3, 5}, {6, 3}, {5, 3}}));
  const int processors = std::get<0>(sizes);
  const int modules = std::get<1>(sizes);
  const double buses = GENERATE(1, 2, 3);
  const double favourite = GENERATE(0.4, 0.9, 1.0);
  const auto share = [=](int processor, int module) {
    return processor % modules == module ? favourite : (1 - favourite) / (modules - 1);
  };
  const auto busy_at = [&](double rate) {
    double busy = 0;
    for (const auto& [requests, probability] : all_requests(processors, modules, rate, share)) {
      busy += probability * std::min(modules_asked(requests), buses);
    }
    return Approx(busy).epsilon(1e-10);
  };
  const std::string system =
      fmt::format("topology=bus count={} memories.count={} buses={} pattern=favourite fraction={} ",
                  processors, modules, buses, favourite);
  INFO(system);
  CHECK(bandwidth_by("multiple-bus", system + "load=0.7") == busy_at(0.7));
  CHECK(bandwidth_by("multiple-bus", system + "load=1") == busy_at(1));
  // At load 1/2 a processor pauses for one cycle per grant, and bids in all others.
  const double adjusted = bandwidth_by("multiple-bus-adjusted", system + "load=0.5 outstanding=1");
  CHECK(adjusted == busy_at(1 - adjusted / processors));
}

TEST_CASE("Bhandarkar's model matches the chain of all queue lengths") {
  const auto [processors, modules, load] =
      GENERATE(table<int, int, double>({{4, 4, 1}, {3, 4, 0.7}, {4, 2, 0.4}}));
  using Lengths = std::vector<int>;
  const auto cycle = [processors = processors, modules = modules, load = load](Lengths lengths) {
    int free = processors;
    for (int& length : lengths) {
      length = std::max(length - 1, 0);
      free -= length;
    }
    std::map<Lengths, double> next;
    for (const auto& [requests, probability] :
         all_requests(free, modules, load, [=](int, int) { return 1.0 / modules; })) {
      Lengths after = lengths;
      for (int module = 0; module < modules; ++module) {
        after[module] += static_cast<int>(std::ranges::count(requests, module));
      }
      next[after] += probability;
    }
    return next;
  };
  double busy = 0;
  for (const auto& [lengths, probability] : stationary(Lengths(modules), cycle)) {
    busy += probability * static_cast<double>(modules - std::ranges::count(lengths, 0));
  }
  CHECK(bandwidth_by("bhandarkar",
                     "topology=crossbar outstanding=1 count=" + std::to_string(processors) +
                         " memories.count=" + std::to_string(modules) +
                         " load=" + std::to_string(load)) == Approx(busy).epsilon(1e-9));
}

}  // namespace
}  // namespace crosspoint::oracle
