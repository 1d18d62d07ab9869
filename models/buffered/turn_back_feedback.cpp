// Turn-back switches, with each retry keeping its processor and its module. A request whose path
// lets it through with probability p is attempted 1/p times, so congested paths attract retries.
#include <algorithm>
#include <cmath>
#include <utility>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/queueing/queue_chain.hpp"
#include "models/symmetry/stream_steps.hpp"
#include "models/terminal_measures.hpp"

namespace crosspoint {
namespace {

/// A slotted queue with one departure per cycle, Bernoulli new requests and Poisson returns:
/// L = rate + E[A(A - 1)] / (2 (1 - rate)). Lin's M/D/1 would make new requests wait for each
/// other, which at one per cycle they never do.
double processor_queue_length(double load, double rate) {
  const double returns = rate - load;
  if (returns <= 0) {
    return load;
  }
  return rate < 1 ? rate + (2 * load * returns + returns * returns) / (2 * (1 - rate)) : HUGE_VAL;
}

class Feedback {
 public:
  explicit Feedback(const Scenario& scenario)
      : scenario_(&scenario),
        flows_(scenario),
        wiring_(flows_.wiring()),
        lines_(wiring_.stages() + 1, std::vector<Line>(wiring_.lines(0))) {}

  /// Returns the largest change. Rates only rise, so once one passes 1 the network is saturated.
  double sweep() {
    count_attempts();
    if (saturated_) {
      return 0;
    }
    double largest = 0;
    for (std::size_t level = 1; level <= wiring_.stages(); ++level) {
      for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
        largest = std::max(largest, solve_buffer(level, line));
      }
    }
    return largest;
  }

  /// Summed over all paths, the recurrence of section 6.2.1.1 is Little's law.
  Prediction prediction() const {
    NetworkTotals totals(wiring_.stages());
    for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
      const double load = flows_.flow(0, line);
      totals.delivered += load;
      totals.occupancy[0] += processor_queue_length(load, load + lines_[0][line].retries);
      for (std::size_t level = 1; level <= wiring_.stages(); ++level) {
        const Line& each = lines_[level][line];
        totals.occupancy[level] += each.mean_length;
        if (each.retries > 0) {
          totals.doomed_in_network +=
              each.mean_length * each.retries / (each.retries + flows_.flow(level, line));
        }
      }
    }
    totals.path_delay = path_delay();
    totals.details = details();
    return saturated_ ? Prediction{Prediction::Status::saturated} : predict(*scenario_, totals);
  }

 private:
  struct Line {
    PerOutput bids{};     ///< Per cycle, for each output of the next switch.
    PerOutput refusal{};  ///< Of a bid for each output.
    double retries = 0;   ///< Packets per cycle that will be turned back further on.
    double mean_length = 0;
  };

  /// Nothing is lost, so each line carries its offered flow and its retries.
  Measurements details() const {
    Measurements values;
    for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
      add_processor(*scenario_, line, flows_.flow(0, line), std::nullopt, values);
      add_module(*scenario_, line, flows_.flow(wiring_.stages(), line), values);
      for (std::size_t level = 1; scenario_->observe.links && level <= wiring_.stages(); ++level) {
        const Line& each = lines_[level][line];
        values[{Quantity::link_utilization, level, line}] = flows_.flow(level, line) + each.retries;
        values[{Quantity::link_occupancy, level, line}] = each.mean_length;
      }
    }
    return values;
  }

  /// Section 6.2.1.1: the time so far, with all that it takes to get past each stage, is spent
  /// again whenever the next refuses. A path without traffic has no delay.
  std::optional<double> path_delay() const {
    const auto& path = scenario_->observe.path;
    if (!path) {
      return std::nullopt;
    }
    const std::vector<std::size_t> lines = wiring_.path(path->processor, path->module);
    double total = 0;
    for (std::size_t level = 0; level < lines.size(); ++level) {
      const Line& each = lines_[level][lines[level]];
      const double flow = flows_.flow(level, lines[level]);
      const double rate = flow + each.retries;
      total += (level == 0 ? processor_queue_length(flow, rate) : each.mean_length) / rate;
      total /= level < wiring_.stages()
                   ? 1 - each.refusal[wiring_.stage(level + 1).route(path->module)]
                   : 1;
    }
    return std::isfinite(total) ? std::optional(total) : std::nullopt;
  }

  /// Works upstream. `passes` is how often a request of a stream has to pass its line, on average,
  /// before it is delivered.
  void count_attempts() {
    std::vector<double> passes_next(flows_.level(wiring_.stages()).streams.size(), 1);
    for (std::size_t level = wiring_.stages(); level-- > 0;) {
      const auto& [streams, starts] = flows_.level(level);
      std::vector<double> passes(streams.size());
      std::vector<PerOutput> bids(wiring_.lines(0));
      for_each_step(flows_, level, [&](const StreamStep& step) {
        const double refusal = lines_[level][step.line].refusal[step.output];
        const double per_request = step.share * passes_next[step.to] / (1 - refusal);
        bids[step.line][step.output] += flows_.level(level).streams[step.from].flow * per_request;
        passes[step.from] += per_request;
      });
      for (std::size_t line = 0; line < wiring_.lines(0); ++line) {
        Line& each = lines_[level][line];
        each.bids = bids[line];
        each.retries = 0;
        for (std::size_t index = starts[line]; index < starts[line + 1]; ++index) {
          each.retries += streams[index].flow * (passes[index] - 1);
        }
        constexpr double rounding = 1e-12;
        saturated_ = saturated_ || !(each.bids[0] + each.bids[1] <= 1 + rounding);
      }
      passes_next = std::move(passes);
    }
  }

  double solve_buffer(std::size_t level, std::size_t line) {
    const Stage& stage = wiring_.stage(level);
    const std::size_t output = stage.output_of(line);
    Line& upper = lines_[level - 1][stage.line_into(stage.switch_of(line), 0)];
    Line& lower = lines_[level - 1][stage.line_into(stage.switch_of(line), 1)];
    const QueueState state = solve_queue({scenario_->network.buffer,
                                          scenario_->network.admission,
                                          {upper.bids[output], lower.bids[output]}});
    lines_[level][line].mean_length = state.mean_length;
    const auto replace = [](double& refusal, double next) {
      return std::abs(next - std::exchange(refusal, next));
    };
    return std::max(replace(upper.refusal[output], state.refusal(lower.bids[output])),
                    replace(lower.refusal[output], state.refusal(upper.bids[output])));
  }

  const Scenario* scenario_;
  FlowGraph flows_;
  const Multistage& wiring_;
  std::vector<std::vector<Line>> lines_;
  bool saturated_ = false;
};

Prediction solve_turn_back_feedback(const Scenario& scenario) {
  Feedback model(scenario);
  return iterate_to_fixed_point([&] { return model.sweep(); }) ? model.prediction()
                                                               : without_fixed_point(scenario);
}

Fit assess_turn_back_feedback(const Scenario& scenario) {
  return scenario.processors.queue == unbounded
             ? Fit::approximate("takes queues as independent, and the attempts of a request too")
             : Fit::none("needs an unbounded processors.queue");
}

}  // namespace

Model turn_back_feedback_model() {
  return {.name = "turn-back-feedback",
          .citation = "Lin 1991, sections 6.1 and 6.2",
          .summary = "Turn-back switches; each retry keeps its processor and its module.",
          .accepts = {needs_lin_network({"turn-back"}),
                      needs_tag_routing("it follows each retry to its module")},
          .assess = assess_turn_back_feedback,
          .solve = solve_turn_back_feedback};
}

}  // namespace crosspoint
