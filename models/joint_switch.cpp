// One Markov chain per 2x2 switch, in which a refused packet keeps its direction.
// docs/own-models.md derives it, and joint/ holds its parts.
#include <cmath>

#include "crosspoint/models/anderson.hpp"
#include "crosspoint/models/assumptions.hpp"
#include "crosspoint/models/catalogue.hpp"
#include "crosspoint/models/fixed_point.hpp"
#include "crosspoint/models/joint/network.hpp"

namespace crosspoint {
namespace {

bool settle(joint::SwitchNetwork& network) {
  constexpr std::size_t steps_per_round = 8;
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

Prediction solve(const Scenario& scenario) {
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

Fit fit(const Scenario& scenario) {
  const Network& network = scenario.network;
  const SwitchKind kind =
      network.switch_kind == SwitchKind::unbuffered ? SwitchKind::blocking : network.switch_kind;
  Fit own =
      Fit::approximate("ties switches together only by the lengths of the queues between them");
  if (network.routing != Routing::tag) {
    own = Fit::none("needs tag routing, since it keeps a refused packet's direction");
  } else if (network.buffer > 64 || joint::states_per_switch(scenario)[1] > 2e6) {
    own = Fit::none("needs buffers of at most 26, or 10 if they rotate");
  }
  return fit_lin_network(scenario, kind, own);
}

}  // namespace

Model joint_switch_model() {
  return {.name = "joint-switch",
          .citation = "Crosspoint",
          .summary =
              "A Markov chain per 2x2 switch, over its feeders and its outputs; a refused packet "
              "keeps its direction.",
          .fit = fit,
          .solve = solve,
          .seconds = [](const Scenario& scenario) { return 5e-6 * states_of(scenario); }};
}

}  // namespace crosspoint
