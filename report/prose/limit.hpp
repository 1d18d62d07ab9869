#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// What a point's rows say of its bottleneck.
struct Limit {
  struct Busy {
    std::string name;
    double share;
  };

  explicit Limit(const PointResult& point);

  bool is_known() const { return !name.empty() && !busiest.empty(); }
  /// Completes "the limit is ...". `later_share` extends the share to that of a later point.
  std::string clause(std::optional<double> later_share = {}) const;

  std::string name;
  std::string source;
  std::vector<Busy> busiest;
};

/// "60%", or "0.25%".
std::string as_busy_share(double share);

}  // namespace crosspoint
