// The exact Markov chain of a crossbar whose losers repeat the same request. Modules are alike, so
// a state is the sorted list of their queues at the start of a cycle: a partition of the number of
// processors that wait. With 3 processors and 2 modules the states are (), (1), (2), (1, 1), (3)
// and (2, 1); service takes (2, 1) to (1), from which a request leads to (2) or (1, 1).
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/unbuffered/circuit.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The non-empty queues, longest first.
using Queues = std::vector<std::size_t>;
using Weighted = std::pair<std::size_t, double>;  ///< The number of a state, and a probability.

class Chain {
 public:
  Chain(std::size_t processors, std::size_t modules) : processors_(processors) {
    std::map<Queues, std::size_t> numbers{{{}, 0}};
    std::vector<Queues> found{{}};
    const auto number_of = [&](const Queues& queues) {
      const auto [entry, is_new] = numbers.try_emplace(queues, found.size());
      if (is_new) {
        found.push_back(queues);
      }
      return entry->second;
    };
    // Breadth first from the empty state, so the states come by their number of waiting processors.
    while (states_.size() < found.size()) {
      // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): `found` grows meanwhile.
      const Queues queues = found[states_.size()];
      Queues served = mapped(queues, [](std::size_t length) { return length - 1; });
      std::erase(served, 0);
      State state{.waiting = std::accumulate(queues.begin(), queues.end(), std::size_t{0}),
                  .busy = queues.size(),
                  .served = number_of(served)};
      const std::size_t choices =
          state.waiting < processors ? std::min(queues.size() + 1, modules) : 0;
      for (std::size_t i = 0; i < choices; ++i) {
        // A request for any of several equal queues leads to the same state: that of the first.
        Queues joined = queues;
        joined.resize(std::max(queues.size(), i + 1));
        if (i == 0 || joined[i - 1] > joined[i]) {
          const auto equal = i == queues.size()
                                 ? modules - i
                                 : static_cast<std::size_t>(std::ranges::count(queues, queues[i]));
          ++joined[i];
          state.joins.emplace_back(number_of(joined),
                                   static_cast<double>(equal) / static_cast<double>(modules));
        }
      }
      states_.push_back(std::move(state));
    }
    probability_.resize(states_.size());
    probability_[0] = 1;
  }

  /// One cycle: service, and then a request from each free processor with probability `rate`. If
  /// `winners_pause`, those just served sit this draw out. Returns the total change.
  double step(double rate, bool winners_pause) {
    std::vector<std::vector<Weighted>> by_free(processors_ + 1);
    for (std::size_t index = 0; index < states_.size(); ++index) {
      const State& state = states_[index];
      const std::size_t free = processors_ - state.waiting + (winners_pause ? 0 : state.busy);
      by_free[free].emplace_back(state.served, probability_[index]);
    }
    // A state with f free processors enters f draws before the end, so all states share the draws.
    std::vector<double> next(states_.size());
    for (std::size_t free = processors_ + 1; free-- > 0;) {
      for (const auto& [index, probability] : by_free[free]) {
        next[index] += probability;
      }
      if (free > 0) {
        draw_one(next, rate);
      }
    }
    double change = 0;
    for (std::size_t index = 0; index < next.size(); ++index) {
      change += std::abs(next[index] - probability_[index]);
      // Processors that all pause for exactly one cycle can make an undamped chain periodic.
      probability_[index] = std::lerp(probability_[index], next[index], 0.9);
    }
    return change;
  }

  double bandwidth() const {
    double busy = 0;
    for (std::size_t index = 0; index < states_.size(); ++index) {
      busy += probability_[index] * static_cast<double>(states_[index].busy);
    }
    return busy;
  }

 private:
  struct State {
    std::size_t waiting;
    std::size_t busy;
    std::size_t served;           ///< The state after service.
    std::vector<Weighted> joins;  ///< The states after a request, and their shares.
  };

  /// One free processor requests with probability `rate`. A request leads to a later state, so
  /// going backwards updates the probabilities in place without moving any twice.
  void draw_one(std::vector<double>& probability, double rate) const {
    for (std::size_t index = states_.size(); index-- > 0;) {
      if (const double requesting = probability[index] * rate; requesting > 0) {
        probability[index] -= requesting;
        for (const auto& [joined, share] : states_[index].joins) {
          probability[joined] += requesting * share;
        }
      }
    }
  }

  std::size_t processors_;
  std::vector<State> states_;
  std::vector<double> probability_;
};

/// The partitions of 0 to `processors` into at most `modules` parts.
double count_states(std::size_t processors, std::size_t modules) {
  std::vector<double> partitions(processors + 1);
  partitions[0] = 1;
  for (std::size_t part = 1; part <= std::min(modules, processors); ++part) {
    for (std::size_t total = part; total <= processors; ++total) {
      partitions[total] += partitions[total - part];
    }
  }
  return std::accumulate(partitions.begin(), partitions.end(), 0.0);
}

Prediction solve_bhandarkar(const Scenario& scenario) {
  const auto& think = scenario.processors.think;
  const bool winners_pause = think && think->mean() > 0;
  const double rate = think ? 1 / std::max(think->mean(), 1.0) : scenario.processors.load_of(0);
  Chain chain(scenario.processors.count, scenario.module_count());
  // The first cycle is a small change when requests are rare, so changes count relative to them.
  const IterationLimits limits{.tolerance = 1e-10 * std::max(rate, 1e-3)};
  return iterate_to_fixed_point([&] { return chain.step(rate, winners_pause); }, limits)
             ? predict_repeating(scenario, chain.bandwidth())
             : Prediction{Prediction::Status::not_converged};
}

Fit assess_bhandarkar(const Scenario& scenario) {
  constexpr std::size_t most_processors = 64;
  constexpr double most_work = 200'000;  // A step takes one pass over the states per processor.
  const std::size_t processors = scenario.processors.count;
  if (processors > most_processors ||
      count_states(processors, scenario.module_count()) * static_cast<double>(processors) >
          most_work) {
    return Fit::none(
        "would need too many states; it takes up to 24 processors, or more with few modules");
  }
  const auto& think = scenario.processors.think;
  if (think && think->kind != Time::Kind::geometric && think != Time::of(0) &&
      think != Time::of(1)) {
    return Fit::none("needs a geometric processors.think");
  }
  return scenario.network.arbiter == "fixed-priority"
             ? Fit::approximate(
                   "takes all processors to be alike, but a fixed priority can lock them in step")
             : Fit::exact();
}

}  // namespace

Model bhandarkar_model() {
  return {.name = "bhandarkar",
          .citation = "Bhandarkar 1975, as described by Bhuyan, Yang and Agrawal 1989",
          .summary = "The exact Markov chain of a small crossbar whose losers repeat.",
          .accepts = needs_uniform_repeats("crossbar"),
          .assess = assess_bhandarkar,
          .solve = solve_bhandarkar};
}

}  // namespace crosspoint
