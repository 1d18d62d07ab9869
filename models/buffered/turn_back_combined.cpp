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
#include "models/weaknesses.hpp"

namespace crosspoint {
namespace {

class CombinedRate {
 public:
  explicit CombinedRate(const Scenario& scenario)
      : scenario_(&scenario),
        classes_(queue_classes(scenario)),
        states_(classes_.size()),
        success_(classes_.size(), 1) {}

  /// Raises each processor's rate to what delivers its load. Returns the largest change. Rates
  /// only rise, so once one reaches 1 the network is saturated.
  double sweep() {
    double largest = 0;
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      const QueueState before = states_[index];
      states_[index] = classes_[index].level == 0 ? source(index) : buffer(classes_[index]);
      if (std::isinf(states_[index].mean_length)) {
        saturated_ = true;
        return 0;
      }
      largest = std::max(largest, std::abs(states_[index].busy - before.busy));
    }
    trace_success();
    return largest;
  }

  Prediction prediction() const {
    if (saturated_) {
      return {Prediction::Status::saturated};
    }
    NetworkTotals totals(stages());
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      const QueueClass& each = classes_[index];
      const double packets = each.members * states_[index].mean_length;
      totals.occupancy[each.level] += packets;
      totals.doomed_in_network += each.level > 0 ? packets * (1 - success_[index]) : 0;
      totals.delivered += each.level == stages() ? each.members * states_[index].busy : 0;
    }
    totals.doomed = scenario_->processors.queued() ? 0 : totals.doomed_in_network;
    return predict(*scenario_, totals);
  }

 private:
  std::size_t stages() const { return classes_.back().level; }

  /// Section 6.1.2.2: M/D/1. Without a queue nothing returns, and the load is the combined rate.
  QueueState source(std::size_t index) const {
    const double load = classes_[index].load;
    if (!scenario_->processors.queued()) {
      return {.busy = load};
    }
    const double rate = load / success_[index];
    return {.busy = rate, .mean_length = rate < 1 ? rate * (2 - rate) / (2 - 2 * rate) : HUGE_VAL};
  }

  QueueState buffer(const QueueClass& each) const {
    const auto bid = [&](std::size_t input) {
      return states_[each.inputs[input].queue].busy * each.inputs[input].share;
    };
    return solve_queue({scenario_->network.buffer, scenario_->network.admission, {bid(0), bid(1)}});
  }

  /// The probability that a packet in each queue is delivered without being turned back.
  void trace_success() {
    for (std::size_t index = classes_.size(); index-- > 0;) {
      const QueueClass& each = classes_[index];
      if (each.level == stages()) {
        continue;
      }
      success_[index] = 0;
      for (const auto& [target, share, rival_share] : each.targets) {
        const double refusal = states_[target].refusal(states_[each.rival].busy * rival_share);
        success_[index] += share * (1 - refusal) * success_[target];
      }
    }
  }

  const Scenario* scenario_;
  std::vector<QueueClass> classes_;
  std::vector<QueueState> states_;
  std::vector<double> success_;
  bool saturated_ = false;
};

Prediction solve_turn_back_combined(const Scenario& scenario) {
  CombinedRate model(scenario);
  return iterate_to_fixed_point([&] { return model.sweep(); }) ? model.prediction()
                                                               : without_fixed_point(scenario);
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
          .solve = solve_turn_back_combined,
          .weaknesses = {takes_retries_as_independent({.throughput = 1.6, .delay = 0.47})}};
}

}  // namespace crosspoint
