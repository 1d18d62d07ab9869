// A delay averages the requests that were completed. A system that drops the hard ones, or starves
// their processors, looks fast for it, and must not win by that.
#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// Whether a measure averages over the completed requests only.
bool is_of_completed_requests(const std::string& measure);

/// What a point leaves undone, where that is more than one request in 10,000.
struct Unserved {
  double lost = 0;     ///< The share of the requests that is lost.
  double starved = 0;  ///< The share of the processors that starves.

  bool any() const { return lost > 0 || starved > 0; }
  /// "loses 13% of its requests and starves 88% of its processors"
  std::string clause() const;
  /// "13% lost, 88% starved"
  std::string label() const;
};

Unserved unserved_at(const PointResult& point, std::string_view source);

}  // namespace crosspoint
