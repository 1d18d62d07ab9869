#include "support/scenarios.hpp"

#include <algorithm>
#include <random>
#include <sstream>

#include "crosspoint/campaign/study.hpp"
#include "crosspoint/scenario/keys.hpp"
#include "crosspoint/scenario/patterns.hpp"

namespace crosspoint {
namespace {

/// Uses the generator's raw output, which unlike the standard distributions is the same everywhere.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : generator_(seed) {}

  std::size_t below(std::size_t bound) { return generator_() % bound; }
  double share() { return static_cast<double>(1 + below(1000)) / 1000; }
  template <class T>
  T pick(const std::vector<T>& options) {
    return options[below(options.size())];
  }

 private:
  std::mt19937_64 generator_;
};

std::vector<TrafficMatrix::Row> sparse_weights(std::size_t ports, Dice& dice) {
  std::vector<TrafficMatrix::Row> weights(ports, TrafficMatrix::Row(ports));
  for (auto& row : weights) {
    for (std::size_t entries = 1 + dice.below(ports); entries > 0; --entries) {
      const std::size_t module = dice.below(ports);
      row[module] = dice.share();
    }
  }
  return weights;
}

}  // namespace

std::vector<std::string> overrides_of(const std::string& settings) {
  std::vector<std::string> overrides;
  std::istringstream words(settings);
  for (std::string word; words >> word;) {
    const std::string name = word.substr(0, word.find('='));
    const auto key = std::ranges::find_if(
        all_keys(), [&](const Key& each) { return each.name.ends_with("." + name); });
    overrides.push_back(key == all_keys().end() ? word : key->name + word.substr(name.size()));
  }
  return overrides;
}

Scenario scenario_of(const std::string& settings) {
  return parse_study("", {}, overrides_of(settings)).points.front().scenario;
}

void set_matrix(Scenario& scenario, std::vector<TrafficMatrix::Row> weights) {
  scenario.traffic.pattern = "matrix";
  scenario.traffic.matrix =
      std::make_shared<TrafficMatrix>(TrafficMatrix::from_rows(std::move(weights)));
}

Scenario random_scenario(std::uint64_t seed) {
  using enum SwitchKind;
  Dice dice(seed);
  Scenario scenario;
  scenario.run.seed = seed;
  scenario.network.switch_kind = dice.pick<SwitchKind>({blocking, turn_back, rotating, unbuffered});
  scenario.network.buffer = dice.pick<std::size_t>({1, 2, 3, 4, 7, 32});
  scenario.network.admission =
      dice.pick<Admission>({Admission::start_of_cycle, Admission::same_cycle});
  scenario.network.routing = dice.pick<Routing>({Routing::tag, Routing::tag, Routing::renewal});

  const auto ports = dice.pick<std::size_t>({2, 4, 8, 16, 32});
  scenario.processors = {ports,
                         {dice.pick<double>({1, dice.share(), dice.share() / 2})},
                         dice.pick<std::size_t>({0, 0, 1, 3, 50, unbounded, unbounded})};
  if (dice.below(3) == 0) {
    while (scenario.processors.load.size() < ports) {
      scenario.processors.load.push_back(dice.pick<double>({0, 1, dice.share(), dice.share()}));
    }
  }
  scenario.traffic = {dice.pick(all_patterns()).name, dice.share(), dice.below(ports),
                      dice.share()};
  if (scenario.traffic.pattern == "matrix") {
    set_matrix(scenario, sparse_weights(ports, dice));
  }
  return scenario;
}

}  // namespace crosspoint
