// Who leads at each place on a study's axis.
#pragma once

#include "campaign/results/comparison.hpp"

namespace crosspoint {

/// How the best of some points with the same workload stands against the rest.
struct Lead {
  Contrast over_next;
  std::vector<std::size_t> tied;  ///< The leader and those that tie with it, in the study's order.
  std::size_t rivals = 0;         ///< All that were compared.
  std::size_t contenders = 0;     ///< Those of them that were ranked by the deciding measure.

  bool is_tie() const { return tied.size() > 1; }
};

/// For each set of curves that are compared with each other, their leads along the axis.
std::vector<std::vector<Lead>> leads_along_axis(const Results& results, const Comparer& comparer);

/// The curves that `points` are on, in order.
std::vector<std::size_t> curves_through(std::vector<std::size_t> points, const Curves& curves);

}  // namespace crosspoint
