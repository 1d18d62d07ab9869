// The exact Markov chain of a crossbar whose losers repeat the same request. Modules are alike, so
// a state is the sorted list of their queues at the start of a cycle: a partition of the number of
// processors that wait. With 3 processors and 2 modules the states are (), (1), (2), (1, 1), (3)
// and (2, 1); service takes (2, 1) to (1), from which a request leads to (2) or (1, 1).
#include "models/unbuffered/crossbar_chain.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "models/numerics/distributions.hpp"
#include "models/numerics/fixed_point.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The non-empty queues, longest first.
using Queues = std::vector<std::size_t>;
using Weighted = std::pair<std::size_t, double>;  ///< The number of a state, and a probability.

/// What a cycle of service can leave of `queues`, if each ends its service with probability
/// `ending`.
std::vector<std::pair<Queues, double>> after_service(const Queues& queues, double ending) {
  std::vector<std::pair<Queues, double>> outcomes{{{}, 1}};
  for (std::size_t first = 0; first < queues.size();) {
    const std::size_t length = queues[first];
    const auto equal = static_cast<std::size_t>(std::ranges::count(queues, length));
    const std::vector<double> ended = binomial_distribution(equal, ending);
    for (const auto& [longer, probability] : std::exchange(outcomes, {})) {
      for (std::size_t count = 0; count <= equal; ++count) {
        if (ended[count] > 0) {
          Queues& left = outcomes.emplace_back(longer, probability * ended[count]).first;
          left.insert(left.end(), equal - count, length);
          left.insert(left.end(), length > 1 ? count : 0, length - 1);
        }
      }
    }
    first += equal;
  }
  return outcomes;
}

class Chain {
 public:
  explicit Chain(const ClosedCrossbar& crossbar)
      : processors_(crossbar.processors), pacing_(crossbar.pacing) {
    const std::size_t modules = crossbar.modules;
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
      State state{.waiting = std::accumulate(queues.begin(), queues.end(), std::size_t{0}),
                  .busy = queues.size()};
      for (const auto& [left, probability] : after_service(queues, 1 / crossbar.service)) {
        state.served.emplace_back(number_of(left), probability);
      }
      const std::size_t choices =
          state.waiting < processors_ ? std::min(queues.size() + 1, modules) : 0;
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
  }

  std::vector<double> certainly(std::size_t state) const {
    std::vector<double> probability(states_.size());
    probability[state] = 1;
    return probability;
  }

  /// One cycle: service, and then a draw for each free processor.
  std::vector<double> after_cycle(const std::vector<double>& probability) const {
    std::vector<std::vector<Weighted>> by_free(processors_ + 1);
    for (std::size_t index = 0; index < states_.size(); ++index) {
      if (probability[index] == 0) {
        continue;
      }
      for (const auto& [served, share] : states_[index].served) {
        const std::size_t absent = states_[pacing_.winners_pause ? index : served].waiting;
        by_free[processors_ - absent].emplace_back(served, probability[index] * share);
      }
    }
    // A state with f free processors enters f draws before the end, so all states share the draws.
    std::vector<double> next(states_.size());
    for (std::size_t free = processors_ + 1; free-- > 0;) {
      for (const auto& [index, weight] : by_free[free]) {
        next[index] += weight;
      }
      if (free > 0) {
        draw_one(next);
      }
    }
    return next;
  }

  Branches branches() const {
    Branches rows;
    for (std::size_t state = 0; state < states_.size(); ++state) {
      rows.push_back(after_cycle(certainly(state)));
    }
    return rows;
  }

  /// The mean busy modules, by Little's law from the stay of a request and the `pause` after it,
  /// both in services. The plain mean would give a false delay at a tiny load, by an error as tiny.
  double bandwidth(const std::vector<double>& probability, double pause) const {
    double busy = 0;
    double waiting = 0;
    for (std::size_t index = 0; index < states_.size(); ++index) {
      busy += probability[index] * static_cast<double>(states_[index].busy);
      waiting += probability[index] * static_cast<double>(states_[index].waiting);
    }
    return static_cast<double>(processors_) / (waiting / busy + pause);
  }

 private:
  struct State {
    std::size_t waiting;
    std::size_t busy;
    std::vector<Weighted> served;  ///< The states after service, and their shares.
    std::vector<Weighted> joins;   ///< The states after a request, and their shares.
  };

  /// Lets one free processor draw whether it requests. A request leads to a later state, so going
  /// backwards updates the probabilities in place without moving any twice.
  void draw_one(std::vector<double>& probability) const {
    for (std::size_t index = states_.size(); index-- > 0;) {
      if (const double requesting = probability[index] * pacing_.rate; requesting > 0) {
        probability[index] -= requesting;
        for (const auto& [joined, share] : states_[index].joins) {
          probability[joined] += requesting * share;
        }
      }
    }
  }

  std::size_t processors_;
  Pacing pacing_;
  std::vector<State> states_;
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
  return sum_of(partitions);
}

}  // namespace

bool ClosedCrossbar::has_few_states() const {
  constexpr std::size_t most_processors = 64;
  constexpr double most_work = 200'000;  // A step takes one pass over the states per processor.
  constexpr double most_eliminated = 1200;
  if (processors > most_processors) {
    return false;
  }
  const double states = count_states(processors, modules);
  return service > 1 ? states <= most_eliminated
                     : states * static_cast<double>(processors) <= most_work;
}

std::optional<double> ClosedCrossbar::bandwidth() const {
  const Chain chain(*this);
  const double pause = pacing.mean_pause() / service;
  // The steps that an iteration needs grow with the service, so slow modules are solved directly.
  if (service > 1) {
    return chain.bandwidth(steady_distribution(chain.branches()), pause);
  }
  std::vector<double> probability = chain.certainly(0);
  const auto step = [&] {
    const std::vector<double> next = chain.after_cycle(probability);
    double change = 0;
    for (std::size_t index = 0; index < next.size(); ++index) {
      change += std::abs(next[index] - probability[index]);
      // Processors that all pause for exactly one cycle can make an undamped chain periodic.
      probability[index] = std::lerp(probability[index], next[index], 0.9);
    }
    return change;
  };
  // The first cycle is a small change when requests are rare, so changes count relative to them.
  const IterationLimits limits{.tolerance = 1e-10 * std::max(pacing.rate, 1e-3)};
  return iterate_to_fixed_point(step, limits) ? std::optional(chain.bandwidth(probability, pause))
                                              : std::nullopt;
}

// With B modules busy, K = B (1 + pause) processors do not wait. Each module is taken as a queue
// with these K sources, so the N - K that wait are v B (B - B/K) / (M - B).
// That is a quadratic in B.
double estimate_crossbar_bandwidth(std::size_t processors, std::size_t modules, double pause,
                                   double variability) {
  const auto n = static_cast<double>(processors);
  const auto m = static_cast<double>(modules);
  const double round = 1 + pause;
  const double linear = n + round * m - variability / round;
  const double discriminant = linear * linear - 4 * (round - variability) * n * m;
  return 2 * n * m / (linear + std::sqrt(discriminant));
}

}  // namespace crosspoint
