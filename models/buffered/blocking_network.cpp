#include "models/buffered/blocking_network.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/fixed_point.hpp"
#include "models/symmetry/queue_classes.hpp"

namespace crosspoint {
namespace {

/// Section 6.3.1.1: Bernoulli arrivals and geometric service. An overloaded queue is always busy,
/// which lets the iteration go on and perhaps bring it back.
QueueState unbounded_queue(double load, double departure) {
  if (load == 0 || departure == 1) {
    return {.busy = load, .mean_length = load};
  }
  if (load >= departure) {
    return {.busy = 1, .mean_length = HUGE_VAL};
  }
  return {.busy = load / departure, .mean_length = load * (1 - load) / (departure - load)};
}

class BlockingNetwork {
 public:
  BlockingNetwork(const Scenario& scenario, Inactivity inactivity, Admission at_processors)
      : scenario_(&scenario),
        inactivity_(inactivity),
        at_processors_(at_processors),
        classes_(queue_classes(scenario)),
        queues_(classes_.size()) {}

  /// Solves every class once, downstream. Returns the largest change.
  double sweep() {
    double largest = 0;
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      const Queue before = queues_[index];
      Queue& queue = queues_[index];
      update_head(classes_[index], queue);
      queue.state = solve(classes_[index], queue.departure);
      largest = std::max({largest, std::abs(queue.state.busy - before.state.busy),
                          std::abs(queue.departure - before.departure),
                          std::abs(queue.state.no_room - before.state.no_room)});
    }
    return largest;
  }

  NetworkTotals totals() const {
    NetworkTotals result(stages());
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      const QueueClass& each = classes_[index];
      result.occupancy[each.level] += each.members * queues_[index].state.mean_length;
      result.delivered += each.level == stages() ? each.members * queues_[index].state.busy : 0;
    }
    result.path_delay = path_delay();
    result.details = details();
    return result;
  }

 private:
  struct Queue {
    QueueState state;
    double active = 1;     ///< Probability that a head bids.
    double departure = 1;  ///< Probability that a head leaves.

    double bids() const { return state.busy * active; }
  };

  std::size_t stages() const { return classes_.back().level; }

  /// Works upstream. A packet's time from a queue on is its stay there, by Little's law, and the
  /// mean of that time over the queues that it goes to.
  Measurements details() const {
    Measurements values;
    std::vector<double> onward(classes_.size());
    for (std::size_t index = classes_.size(); index-- > 0;) {
      const QueueClass& each = classes_[index];
      const Queue& queue = queues_[index];
      double flow = each.level == stages() ? queue.state.busy : 0;
      double packets = queue.state.mean_length;
      for (const auto& [target, share, rival_share] : each.targets) {
        const double refusal =
            queues_[target].state.refusal(queues_[each.rival].bids() * rival_share);
        const double passed = queue.bids() * share * (1 - refusal);
        flow += passed;
        packets += passed * onward[target];
      }
      onward[index] = flow > 0 ? packets / flow : 0;
      add_members(*scenario_, each, {flow, queue.state.mean_length, onward[index]}, values);
    }
    return values;
  }

  /// Section 6.3.1.2: Little's law for each queue on the way. A path without traffic has none.
  std::optional<double> path_delay() const {
    double total = 0;
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      const Queue& queue = queues_[index];
      total += classes_[index].on_path
                   ? queue.state.mean_length / (queue.state.busy * queue.departure)
                   : 0;
    }
    return total > 0 ? std::optional(total) : std::nullopt;
  }

  void update_head(const QueueClass& each, Queue& queue) const {
    if (each.level == stages() || (each.level == 0 && !scenario_->processors.queued())) {
      return;  // Modules never refuse, and a request that cannot wait is not refused twice.
    }
    const Queue& rival = queues_[each.rival];
    std::array<OutputState, 2> outputs{};
    double refusal = 0;
    for (const std::size_t output : {0U, 1U}) {
      const auto& [target, share, rival_share] = each.targets[output];
      outputs[output] = {share, queues_[target].state, rival.state.busy * rival_share};
      refusal += share * queues_[target].state.refusal(rival.bids() * rival_share);
    }
    // Full steps overshoot and can oscillate for ever in a saturated network.
    queue.active = std::lerp(queue.active, 1 - inactivity_(refusal, outputs), 0.5);
    // Sitting out also keeps a head from leaving. Without that, flow is not conserved.
    queue.departure = std::lerp(queue.departure, queue.active * std::max(1 - refusal, 0.0), 0.5);
  }

  QueueState solve(const QueueClass& each, double departure) const {
    const Network& network = scenario_->network;
    if (each.level > 0) {
      const auto bid = [&](std::size_t input) {
        return queues_[each.inputs[input].queue].bids() * each.inputs[input].share;
      };
      return solve_queue({network.buffer, network.admission, {bid(0), bid(1)}, departure});
    }
    const std::size_t size = scenario_->processors.queue;
    if (size == 0) {
      return {.busy = each.load};
    }
    return size == unbounded ? unbounded_queue(each.load, departure)
                             : solve_queue({size, at_processors_, {each.load, 0}, departure});
  }

  const Scenario* scenario_;
  Inactivity inactivity_;
  Admission at_processors_;
  std::vector<QueueClass> classes_;
  std::vector<Queue> queues_;
};

}  // namespace

Prediction solve_blocking_network(const Scenario& scenario, Inactivity inactivity,
                                  Admission at_processors) {
  BlockingNetwork network(scenario, inactivity, at_processors);
  return iterate_to_fixed_point([&] { return network.sweep(); })
             ? predict(scenario, network.totals())
             : without_fixed_point(scenario);
}

Prediction solve_decomposition(const Scenario& scenario) {
  return solve_blocking_network(
      scenario, [](double, const auto&) { return 0.0; }, scenario.network.admission);
}

Fit assess_decomposition(const Scenario& scenario, const std::string& refused) {
  const std::string redraw = ", and lets a " + refused + " packet choose again";
  return Fit::approximate("takes queues as independent" +
                          (scenario.network.routing == Routing::tag ? redraw : ""));
}

}  // namespace crosspoint
