// A first-in, first-out queue at each input of one switch (Karol, Hluchyj and Morgan 1987). Only
// the heads bid, and a loser bids for the same output again, so they are the processors of a closed
// crossbar. A queue that is never empty replaces its head at once, and a single slot at the load.
#include <algorithm>

#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/switches/one_switch.hpp"
#include "models/unbuffered/crossbar_chain.hpp"

namespace crosspoint {
namespace {

bool refills_late(const Network& network) {
  return network.admission == Admission::start_of_cycle;
}

/// Whether the packets of an input form one queue without a limit, which can pass one per cycle.
bool has_endless_inputs(const Scenario& scenario) {
  const Network& network = scenario.network;
  return scenario.processors.queued() ? scenario.processors.queue == unbounded &&
                                            (network.buffer > 1 || !refills_late(network))
                                      : network.buffer == unbounded;
}

bool has_known_heads(const Scenario& scenario) {
  const bool always_offered = scenario.processors.load_of(0) == 1;
  return has_endless_inputs(scenario) ||
         (!scenario.processors.queued() && (scenario.network.buffer == 1 || always_offered));
}

/// For endless inputs, the heads in overload.
ClosedCrossbar crossbar_of_heads(const Scenario& scenario) {
  const bool one_slot = scenario.network.buffer == 1 && !has_endless_inputs(scenario);
  return {
      scenario.processors.count, scenario.module_count(),
      one_slot ? Pacing{scenario.processors.load_of(0), refills_late(scenario.network)} : Pacing{}};
}

/// The first two factorial moments of the cycles S that a packet is at the head.
struct HeadTime {
  double mean;
  double pairs;  ///< E[S (S - 1)].
};

/// The heads for one output come as a Poisson stream of `rate`, and are served in random order. A
/// head with k rivals then has E[S] = 1 + b k and E[S (S - 1)] = k (c k + d), as a first step
/// shows.
HeadTime head_time(double rate) {
  const double idle = 1 - rate;
  const double b = 1 / (2 - rate);
  const double c = 2 * b / (3 - 2 * rate);
  const double d = b * (c * (idle * idle + rate) - 2 * b * idle + 2);
  // Its rivals are the losers of the last cycle, and those that come with it.
  const double losers = rate * rate / (2 * idle);
  const double rivals = losers + rate;
  const double rival_pairs = 2 * losers * (losers + rate / 3 + rate) + rate * rate;
  return {1 + b * rivals, c * (rival_pairs + rivals) + d * rivals};
}

/// An input is a Geom/G/1 queue, whose service is the time at the head. The rate of the rivals is
/// scaled so that it saturates at `capacity`; in an infinite square switch it is the load itself.
double input_delay(double load, double capacity) {
  const HeadTime head = head_time(load / capacity * 2 * (1 - capacity) / (2 - capacity));
  return head.mean + load * head.pairs / (2 * (1 - load * head.mean));
}

Prediction predict_endless_inputs(const Scenario& scenario, double most_delivered) {
  const double offered = offered_load(scenario.processors);
  if (offered >= most_delivered * (1 - 1e-9)) {
    return predict_overload(scenario, most_delivered);
  }
  const double capacity = most_delivered / static_cast<double>(scenario.processors.count);
  Prediction result = predict_flow(scenario, offered);
  result.values[{Quantity::acceptance}] = 1;
  result.values[{Quantity::delay}] = input_delay(scenario.processors.load_of(0), capacity) +
                                     (scenario.queue_adds_a_cycle() ? 1 : 0);
  return result;
}

/// All slots are full, but for the time from each departure until its slot is filled again.
Prediction predict_finite_inputs(const Scenario& scenario, double delivered) {
  const Pacing refill{scenario.processors.load_of(0), refills_late(scenario.network)};
  NetworkTotals totals(1);
  totals.delivered = delivered;
  totals.occupancy[1] = static_cast<double>(scenario.processors.count * scenario.network.buffer) -
                        delivered * refill.mean_pause();
  return predict(scenario, totals);
}

Prediction solve_input_queues(const Scenario& scenario) {
  const ClosedCrossbar heads = crossbar_of_heads(scenario);
  const auto delivered = heads.has_few_states()
                             ? heads.bandwidth()
                             : estimate_crossbar_bandwidth(heads.processors, heads.modules,
                                                           heads.pacing.mean_pause(), 0.5);
  if (!delivered) {
    return {Prediction::Status::not_converged};
  }
  return has_endless_inputs(scenario) ? predict_endless_inputs(scenario, *delivered)
                                      : predict_finite_inputs(scenario, *delivered);
}

/// The load as a share of what a switch would carry whose losers chose again. No input queue
/// carries more, which tells of an overload without solving the chain.
double share_of_redrawn_capacity(const Scenario& scenario) {
  const auto modules = static_cast<double>(scenario.module_count());
  return offered_load(scenario.processors) /
         (modules * at_least_one(1 / modules, static_cast<double>(scenario.processors.count)));
}

Fit assess_input_queues(const Scenario& scenario) {
  if (has_endless_inputs(scenario) && share_of_redrawn_capacity(scenario) <= 1) {
    return Fit::approximate("takes the times that packets spend at the head to be independent");
  }
  return crossbar_of_heads(scenario).has_few_states()
             ? Fit::exact()
             : Fit::approximate("takes the heads for each output as a queue on its own");
}

}  // namespace

Model input_queues_model() {
  return {
      .name = "input-queues",
      .citation = "Karol, Hluchyj and Morgan 1987",
      .summary = "Head-of-line blocking in one switch with a queue at each input.",
      .accepts = {needs_one_switch("input"), needs_uniform_rivals(),
                  needs(has_known_heads,
                        "unbounded queues, or else no processors.queue and a load or buffer of 1"),
                  needs_words("network.arbiter", fair_arbiters(), "fair arbiters"),
                  takes_keys({"processors.queue"})},
      .assess = assess_input_queues,
      .solve = solve_input_queues};
}

}  // namespace crosspoint
