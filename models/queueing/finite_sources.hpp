#pragma once

#include <cstddef>
#include <vector>

namespace crosspoint {

/// A queue that serves one request per cycle, from sources that have one request each.
struct FiniteSources {
  struct Kind {
    double odds;  ///< That an absent source arrives in a cycle.
    std::size_t sources;

    auto operator<=>(const Kind&) const = default;
  };

  std::vector<Kind> kinds;
  /// The share of its absence for which a source waits for the others, when `mean_left` of them are
  /// left waiting here. The more are, the sooner it comes.
  double waiting_elsewhere = 0;
  double mean_left = 0;

  /// Cycles from arrival until service begins.
  double mean_wait() const;
};

}  // namespace crosspoint
