// Multistage circuits whose losers repeat. Two requests that collide stay until one of them is
// served, so they meet more often than chance would have it. docs/theory/own-models.md derives by
// how much.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/symmetry/stream_graph.hpp"
#include "models/terminal_measures.hpp"
#include "models/unbuffered/circuit.hpp"

namespace crosspoint {
namespace {

/// The requests that want one output through one input.
struct Side {
  double bids;             ///< Per cycle.
  double reach;            ///< The probability that such a request gets this far in a cycle.
  double success;          ///< The probability that it is served in a cycle.
  double refusal;          ///< The probability that its bid here is refused.
  double presence;         ///< The probability that a typical processor has such a request.
  double contested = 0.5;  ///< The probability that its bid wins if one given rival bids too.
};

/// How much more often than by chance a request of each side is there at once. With successes s1
/// and s2, pairs form at s1 + s2 - s1 s2 times their chance frequency, and end at the sum of the
/// successes against each other. The last line normalises the ratio of the two.
double affinity(const Side& one, const Side& other) {
  const auto success_against = [](const Side& own, const Side& rival) {
    return own.success * std::lerp(1 - own.refusal, own.contested, rival.reach) / (1 - own.refusal);
  };
  const double formed = one.success + other.success - one.success * other.success;
  const double factor = formed / (success_against(one, other) + success_against(other, one));
  return factor / (1 + (factor - 1) * one.presence * other.presence);
}

/// The mean of 1 / (2 + k), where k of the other a - 2 inputs bid too, each with probability b.
/// That is the integral of z (1 - b + b z)^(a - 2) from 0 to 1, which cancels badly for a tiny b.
double contested(double bids, std::size_t inputs) {
  const auto count = static_cast<double>(inputs);
  if (inputs <= 2 || bids * count < 1e-4) {
    return 0.5;
  }
  return (at_least_one(bids, count) / count -
          (1 - bids) * at_least_one(bids, count - 1) / (count - 1)) /
         (bids * bids);
}

/// The probability that an output has a bid. The inputs follow Polya's urn, with the bids' mean b
/// and their affinity: after i idle inputs, the next one bids with probability b / (1 + gain i).
double carried(const Side& side, std::size_t inputs) {
  if (side.bids >= 1) {
    return 1;
  }
  const double correlation =
      std::clamp((affinity(side, side) - 1) * side.bids / (1 - side.bids), 0.0, 0.999);
  const double gain = correlation / (1 - correlation);
  double log_idle = 0;
  for (std::size_t input = 0; input < inputs; ++input) {
    log_idle += std::log1p(-side.bids / (1 + gain * static_cast<double>(input)));
  }
  return -std::expm1(log_idle);
}

/// Uniform traffic through switches of any sizes.
Prediction solve_uniform(const Scenario& scenario) {
  const std::vector<SwitchSize> switches = scenario.shape().switches;
  const double pause = mean_pause(scenario.processors);
  std::vector<double> refusals(switches.size());
  double success = 1;
  const auto sweep = [&] {
    const double busy = 1 / (1 + pause * success);
    Side side{.bids = busy, .reach = 1, .success = success, .presence = busy};
    double change = 0;
    for (std::size_t stage = 0; stage < switches.size(); ++stage) {
      const auto [inputs, outputs] = switches[stage];
      side.presence /= static_cast<double>(outputs);
      side.bids /= static_cast<double>(outputs);
      side.refusal = refusals[stage];
      side.contested = contested(side.bids, inputs);
      const double passed = carried(side, inputs);
      refusals[stage] = 1 - passed / (side.bids * static_cast<double>(inputs));
      change = std::max(change, std::abs(refusals[stage] - side.refusal));
      side.bids = passed;
      side.reach *= 1 - refusals[stage];
    }
    success = std::midpoint(success, side.reach);
    return std::max(change, std::abs(success - side.reach));
  };
  const auto processors = static_cast<double>(scenario.processors.count);
  return iterate_to_fixed_point(sweep)
             ? predict_repeating(scenario, 1 / (pause + 1 / success) * processors)
             : Prediction{Prediction::Status::not_converged};
}

/// Any traffic through 2x2 switches.
class GeneralNetwork {
 public:
  explicit GeneralNetwork(const Scenario& scenario)
      : graph_(scenario), throttling_(graph_.classes().size()) {}

  double sweep() {
    const auto& classes = graph_.classes();
    const double imbalance = balance_processors();
    const auto traffic = graph_.traffic(throttling_, true);
    std::vector<StreamGraph::Throttling> next = throttling_;
    double change = 0;
    for (std::size_t queue = 0; classes[queue].level < graph_.stages(); ++queue) {
      const std::size_t mirror = is_rival_mirrored(classes, queue) ? 1 : 0;
      for (const std::size_t output : {0U, 1U}) {
        const double refusal = refusal_of(side(traffic, queue, output),
                                          side(traffic, classes[queue].rival, output ^ mirror));
        change = std::max(change, std::abs(refusal - throttling_[queue].refusal[output]));
        constexpr double damped_step = 0.25;
        next[queue].refusal[output] =
            std::lerp(throttling_[queue].refusal[output], refusal, damped_step);
      }
    }
    throttling_ = std::move(next);
    return std::max(change, imbalance);
  }

  /// Sums over the processors of their throughput, times a function of their load.
  double total(const auto& weight_of) const {
    double sum = 0;
    for (std::size_t queue = 0; graph_.classes()[queue].level == 0; ++queue) {
      const QueueClass& each = graph_.classes()[queue];
      sum += each.load > 0
                 ? each.members * each.load * throttling_[queue].admitted * weight_of(each.load)
                 : 0;
    }
    return sum;
  }

  std::vector<double> throughputs(std::size_t processors) const {
    std::vector<double> all(processors);
    for (std::size_t queue = 0; graph_.classes()[queue].level == 0; ++queue) {
      for (const std::size_t processor : graph_.classes()[queue].terminals) {
        all[processor] = graph_.classes()[queue].load * throttling_[queue].admitted;
      }
    }
    return all;
  }

 private:
  /// A processor pauses for 1 / load - 1 cycles and then attempts until it is served, which sets
  /// the share of its load that it issues. Returns the largest change.
  double balance_processors() {
    const auto traffic = graph_.traffic(throttling_, true);
    double change = 0;
    for (std::size_t queue = 0; graph_.classes()[queue].level == 0; ++queue) {
      if (const double load = graph_.classes()[queue].load; load > 0) {
        const double attempts = (traffic[queue].bids[0] + traffic[queue].bids[1]) /
                                (load * throttling_[queue].admitted);
        const double admitted = 1 / (1 - load + load * attempts);
        change = std::max(change, std::abs(admitted - throttling_[queue].admitted));
        throttling_[queue].admitted = admitted;
      }
    }
    return change;
  }

  Side side(const std::vector<StreamGraph::Traffic>& all, std::size_t queue,
            std::size_t output) const {
    const StreamGraph::Traffic& traffic = all[queue];
    const double attempts = std::max(traffic.attempts[output], 1e-300);
    return {.bids = std::min(traffic.bids[output], 1.0),
            .reach = traffic.bids[output] / attempts,
            .success = traffic.delivered[output] / attempts,
            .refusal = throttling_[queue].refusal[output],
            .presence = std::min(traffic.crowding[output] / attempts, 1.0)};
  }

  /// A bid loses half of the conflicts, and meets a rival more often than by chance.
  static double refusal_of(const Side& own, const Side& rival) {
    if (own.bids == 0 || rival.bids == 0) {
      return rival.bids / 2;
    }
    return std::min({affinity(own, rival) * rival.bids, rival.bids / own.bids, 1.0}) / 2;
  }

  StreamGraph graph_;
  std::vector<StreamGraph::Throttling> throttling_;
};

Prediction solve_repeating_multistage(const Scenario& scenario) {
  if (is_uniformly_loaded(scenario)) {
    return solve_uniform(scenario);
  }
  Scenario loaded = scenario;
  if (scenario.processors.think) {
    loaded.processors.load = {1 / (1 + scenario.processors.think->mean())};
  }
  GeneralNetwork network(loaded);
  if (!iterate_to_fixed_point([&] { return network.sweep(); })) {
    return {Prediction::Status::not_converged};
  }
  Prediction result = predict_repeating(scenario, network.total([](double) { return 1; }),
                                        network.total([](double load) { return 1 / load - 1; }));
  add_repeating_terminals(scenario, network.throughputs(scenario.processors.count), result.values);
  return result;
}

bool has_solver(const Scenario& scenario) {
  return is_uniformly_loaded(scenario) || has_2x2_switches(scenario);
}

double seconds_for_multistage(const Scenario& scenario) {
  const auto ports = static_cast<double>(scenario.processors.count);
  return is_uniformly_loaded(scenario)
             ? 0
             : 1e-4 * ports * (scenario.traffic.matrix ? ports / 8 : std::log2(ports));
}

}  // namespace

Model repeating_multistage_model() {
  return {.name = "repeating-multistage",
          .citation = "Crosspoint",
          .summary =
              "Multistage circuits whose losers repeat the same request, and so meet the same "
              "rivals again.",
          .accepts = {needs_repeating_circuits(),
                      needs_words("network.topology", delta_topologies(), "a multistage network"),
                      needs(has_solver, "2x2 switches or uniform traffic"),
                      needs_words("network.arbiter", {"random", "round-robin"},
                                  "random or round-robin arbiters"),
                      takes_any_matrix()},
          .assess = always_approximate("follows the requests that collide only in pairs"),
          .solve = solve_repeating_multistage,
          .seconds = seconds_for_multistage};
}

}  // namespace crosspoint
