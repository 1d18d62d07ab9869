// Turn-back switches, with returned packets merged into the new ones at a combined rate. No head
// ever waits for room, so one pass downstream solves the queues. A retry is taken to address the
// modules like a new request, which holds for uniform traffic and for renewal routing.
#include <algorithm>
#include <cmath>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/queueing/queue_chain.hpp"
#include "models/symmetry/queue_classes.hpp"

namespace crosspoint {
namespace {

/// Section 6.1.2.2: M/D/1. Without a queue nothing returns, and the load is the combined rate.
QueueState combined_source(const Processors& processors, double load, double success) {
  if (!processors.queued()) {
    return {.busy = load};
  }
  const double rate = load / success;
  return {.busy = rate, .mean_length = rate < 1 ? rate * (2 - rate) / (2 - 2 * rate) : HUGE_VAL};
}

/// The probability that a packet in each queue is delivered without being turned back.
void trace_success(const std::vector<QueueClass>& classes, const std::vector<QueueState>& states,
                   std::vector<double>& success) {
  for (std::size_t index = classes.size(); index-- > 0;) {
    if (const QueueClass& each = classes[index]; each.level < classes.back().level) {
      success[index] = 0;
      for (const auto& [target, share, rival_share] : each.targets) {
        const double refusal = states[target].refusal(states[each.rival].busy * rival_share);
        success[index] += share * (1 - refusal) * success[target];
      }
    }
  }
}

Prediction solve_turn_back_combined(const Scenario& scenario) {
  const std::vector<QueueClass> classes = queue_classes(scenario);
  std::vector<QueueState> states(classes.size());
  std::vector<double> success(classes.size(), 1);
  // Each sweep raises each processor's rate to what delivers its load.
  const auto sweep = [&] {
    double largest = 0;
    for (std::size_t index = 0; index < classes.size(); ++index) {
      const QueueClass& each = classes[index];
      const auto bid = [&](std::size_t input) {
        return states[each.inputs[input].queue].busy * each.inputs[input].share;
      };
      const double before = states[index].busy;
      states[index] =
          each.level == 0
              ? combined_source(scenario.processors, each.load, success[index])
              : solve_queue(
                    {scenario.network.buffer, scenario.network.admission, {bid(0), bid(1)}});
      if (std::isinf(states[index].mean_length)) {
        return 0.0;  // Rates only rise, so the network is saturated.
      }
      largest = std::max(largest, std::abs(states[index].busy - before));
    }
    trace_success(classes, states, success);
    return largest;
  };
  if (!iterate_to_fixed_point(sweep)) {
    return without_fixed_point(scenario);
  }
  NetworkTotals totals(classes.back().level);
  for (std::size_t index = 0; index < classes.size(); ++index) {
    const QueueClass& each = classes[index];
    const double packets = each.members * states[index].mean_length;
    totals.occupancy[each.level] += packets;
    totals.doomed_in_network += each.level > 0 ? packets * (1 - success[index]) : 0;
    totals.delivered += each.level == classes.back().level ? each.members * states[index].busy : 0;
    const double flow = states[index].busy * (each.level == 0 ? success[index] : 1);
    add_members(scenario, each, {flow, states[index].mean_length}, totals.details);
  }
  totals.doomed = scenario.processors.queued() ? 0 : totals.doomed_in_network;
  return predict(scenario, totals);
}

Fit assess_turn_back_combined(const Scenario& scenario) {
  if (scenario.processors.queue == unbounded) {
    return Fit::approximate(
        "takes queues as independent, a processor's as M/D/1, and a retry as a new request");
  }
  return scenario.processors.queued() ? Fit::none("needs a processors.queue of 0 or unbounded")
                                      : Fit::approximate("takes queues as independent");
}

}  // namespace

Model turn_back_combined_model() {
  return {.name = "turn-back-combined",
          .citation = "Lin 1991, section 6.1",
          .summary = "Turn-back switches; retries merge with new requests at a combined rate.",
          .accepts = {needs_lin_network({"turn-back"}), takes_tag_or_renewal()},
          .assess = assess_turn_back_combined,
          .solve = solve_turn_back_combined};
}

}  // namespace crosspoint
