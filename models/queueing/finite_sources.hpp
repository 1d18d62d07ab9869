#pragma once

#include <cstddef>
#include <vector>

namespace crosspoint {

/// A queue that serves one request per cycle, from sources that have one request each.
struct FiniteSources {
  struct Kind {
    double odds;  ///< p / (1 - p), if an absent source arrives in a cycle with probability p.
    std::size_t sources;

    auto operator<=>(const Kind&) const = default;
  };

  std::vector<Kind> kinds;
  /// The share of its absence that a source spends waiting at other queues, while the usual number
  /// `mean_left` wait here. The more wait here, the fewer are in its way and the sooner it returns.
  double waiting_elsewhere = 0;
  double mean_left = 0;

  /// Cycles from arrival until service begins.
  double mean_wait() const;
};

}  // namespace crosspoint
