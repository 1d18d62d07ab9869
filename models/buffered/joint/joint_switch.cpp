// One Markov chain per 2x2 switch, in which a refused packet keeps its direction.
// docs/own-models.md derives it, and joint/ holds its parts.
#include <algorithm>
#include <cmath>

#include "models/assumptions.hpp"
#include "models/buffered/joint/network.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/anderson.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/weaknesses.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t steps_per_round = 8;

bool differ_by_less(const std::vector<double>& first, const std::vector<double>& second,
                    double limit) {
  return std::ranges::equal(
      first, second, [=](double one, double other) { return std::abs(one - other) < limit; });
}

/// A periodic chain goes round for ever, and its steady state is the mean over a period.
void average_over_a_round(joint::SwitchNetwork& network) {
  std::vector<double> mean(network.state().size());
  for (std::size_t step = 0; step < steps_per_round; ++step) {
    network.step();
    std::ranges::transform(mean, network.state(), mean.begin(),
                           [](double sum, double value) { return sum + value / steps_per_round; });
  }
  network.restore(mean);
}

bool settle(joint::SwitchNetwork& network) {
  constexpr std::size_t most_rounds = 400;
  Anderson anderson(8);
  double least = HUGE_VAL;
  for (std::size_t round = 0, last_gain = 0; round < most_rounds; ++round) {
    const std::vector<double> before = network.state();
    double change = 0;
    for (std::size_t step = 0; step < steps_per_round; ++step) {
      change = network.step();
    }
    // Close to saturation the last digits come very slowly, and are far below the model's error.
    if (change < (round < 50 ? 1e-10 : 1e-6)) {
      return true;
    }
    if (differ_by_less(before, network.state(), 1e-6 * change)) {
      average_over_a_round(network);
      anderson.forget();
      continue;
    }
    last_gain = change < least ? round : last_gain;
    least = std::min(least, change);
    // Far from the fixed point extrapolation can go round in circles, which plain steps get out of.
    if (const std::size_t stalled = round - last_gain; round < 2 || stalled % 40 > 15) {
      anderson.forget();
    } else {
      network.restore(anderson.next(before, network.state()));
    }
  }
  return false;
}

Prediction solve_joint_switch(const Scenario& scenario) {
  if (scenario.processors.queue == unbounded && highest_utilization(scenario) > 1 + 1e-9) {
    return {Prediction::Status::saturated};
  }
  joint::SwitchNetwork network(scenario);
  if (!settle(network)) {
    return without_fixed_point(scenario);
  }
  const NetworkTotals totals = network.totals();
  return std::isinf(totals.occupancy[0]) ? Prediction{Prediction::Status::saturated}
                                         : predict(scenario, totals);
}

/// Of all chains. Beyond the size at which counting them takes long, as if there were no symmetry.
double states_of(const Scenario& scenario) {
  const auto [first, later] = joint::states_per_switch(scenario);
  const auto ports = static_cast<double>(scenario.processors.count);
  if (!is_fully_symmetric(scenario) && ports > 1024) {
    return ports / 2 * (first + later * (std::log2(ports) - 1));
  }
  const std::vector<QueueClass> classes = StreamGraph(scenario).classes();
  double states = 0;
  for (std::size_t queue = 0; classes[queue].level < classes.back().level; ++queue) {
    if (classes[queue].rival >= queue) {
      states += classes[queue].level == 0 ? first : later;
    }
  }
  return states;
}

Fit fit_joint_switch(const Scenario& scenario) {
  const Network& network = scenario.network;
  const Chosen<SwitchKind> kind =
      network.switch_kind == "unbuffered" ? "blocking" : network.switch_kind;
  // The largest that keep the chain of a switch under two million states.
  const std::size_t largest_buffer = kind == "rotating" ? 10 : 25;
  Fit own =
      Fit::approximate("ties switches together only by the lengths of the queues between them");
  if (network.routing != Routing::tag) {
    own = Fit::none("needs tag routing, since it keeps a refused packet's direction");
  } else if (network.buffer > largest_buffer) {
    own = Fit::none("needs buffers of at most " + std::to_string(largest_buffer));
  }
  return fit_lin_network(scenario, kind, own);
}

std::vector<Weakness> weaknesses() {
  const auto is_large_and_shallow = [](const Scenario& scenario) {
    return scenario.network.switch_kind != "turn-back" && scenario.network.buffer <= 2 &&
           scenario.processors.count >= 64 && is_congested(scenario);
  };
  const auto is_nearly_saturated = [](const Scenario& scenario) {
    return scenario.processors.queue == unbounded && highest_utilization(scenario) > 0.62;
  };
  const auto is_just_overloaded = [](const Scenario& scenario) {
    const double utilization = highest_utilization(scenario);
    return utilization > 1 + 1e-9 && utilization < 1.2;
  };
  return {takes_retries_as_independent({.throughput = 0.06, .delay = 0.47}),
          {"misses long spells of congestion",
           "close to saturation",
           is_nearly_saturated,
           {.delay = 0.35}},
          {"ties switches together only by queue lengths",
           "where a link is just overloaded",
           is_just_overloaded,
           {.delay = 0.28}},
          {"misses congestion that spans several stages",
           "in large congested networks with small buffers",
           is_large_and_shallow,
           {.throughput = 0.1, .delay = 0.1}}};
}

}  // namespace

Model joint_switch_model() {
  return {.name = "joint-switch",
          .citation = "Crosspoint",
          .summary =
              "A Markov chain per 2x2 switch, over its feeders and its outputs; a refused packet "
              "keeps its direction.",
          .fit = fit_joint_switch,
          .solve = solve_joint_switch,
          .seconds = [](const Scenario& scenario) { return 5e-6 * states_of(scenario); },
          .preference = Model::Preference::first,
          .weaknesses = weaknesses()};
}

}  // namespace crosspoint
