// One Markov chain per 2x2 switch, in which a refused packet keeps its direction.
// docs/theory/own-models.md derives it, and the other files of this folder hold its parts.
#include <algorithm>
#include <cmath>

#include "models/assumptions.hpp"
#include "models/bounds/busiest_link.hpp"
#include "models/buffered/joint/network.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/anderson.hpp"
#include "models/numerics/fixed_point.hpp"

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

/// Steps all chains from empty until they are stationary, in rounds of a few steps with Anderson's
/// extrapolation between them. Returns false if they do not settle.
bool settle(joint::SwitchNetwork& network) {
  constexpr std::size_t most_rounds = 400;
  // Close to saturation the last digits come very slowly, and are far below the model's error.
  constexpr std::size_t strict_rounds = 50;
  constexpr double strict_tolerance = 1e-10;
  constexpr double loose_tolerance = 1e-6;
  // Far from the fixed point extrapolation can go round in circles, which plain steps get out of.
  // So the first rounds are plain, and while nothing is gained, 16 of every 40 extrapolate.
  constexpr std::size_t plain_rounds = 2;
  constexpr std::size_t stall_period = 40;
  constexpr std::size_t extrapolated_rounds = 16;
  constexpr std::size_t remembered_rounds = 8;
  Anderson anderson(remembered_rounds);
  ConvergenceWatch watch;
  for (std::size_t round = 0; round < most_rounds; ++round) {
    const std::vector<double> before = network.state();
    double change = 0;
    for (std::size_t step = 0; step < steps_per_round; ++step) {
      change = network.step();
    }
    if (change < (round < strict_rounds ? strict_tolerance : loose_tolerance)) {
      return true;
    }
    // A chain that moves in each step, but is back where it was after a round, is periodic.
    if (differ_by_less(before, network.state(), 1e-6 * change)) {
      average_over_a_round(network);
      anderson.forget();
      continue;
    }
    const std::size_t stalled = watch.sweeps_without_gain(round, change);
    if (round < plain_rounds || stalled % stall_period >= extrapolated_rounds) {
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
  return settle(network) ? predict(scenario, network.totals()) : without_fixed_point(scenario);
}

/// The number of states of all chains together. In a large network, finding the symmetry would
/// itself take long, so every switch counts there.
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

Fit assess_joint_switch(const Scenario& scenario) {
  // The largest buffers that keep the chain of a switch under two million states.
  const std::size_t largest_buffer = scenario.network.switch_kind == "rotating" ? 10 : 25;
  return scenario.network.buffer > largest_buffer
             ? Fit::none("needs buffers of at most " + std::to_string(largest_buffer))
             : Fit::approximate(
                   "ties switches together only by the lengths of the queues between them");
}

}  // namespace

Model joint_switch_model() {
  return {.name = "joint-switch",
          .citation = "Crosspoint",
          .summary =
              "A Markov chain per 2x2 switch, over its inputs and its outputs; a refused packet "
              "keeps its direction.",
          .accepts = {needs_lin_network({"blocking", "turn-back", "rotating"}),
                      needs_tag_routing("it keeps a refused packet's direction")},
          .assess = assess_joint_switch,
          .solve = solve_joint_switch,
          .seconds = [](const Scenario& scenario) { return 5e-6 * states_of(scenario); }};
}

}  // namespace crosspoint
