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
  bool is_component() const { return is_known() && busiest.front().name == name; }
  /// Completes "the limit is ...". `later_share` extends the share to that of a later point.
  std::string clause(std::optional<double> later_share = {}) const;

  std::string name;
  std::string source;
  std::vector<Busy> busiest;
};

/// The busy shares follow from the offered traffic, which is not what a simulation carries where
/// some of it is lost or held back.
bool has_estimated_shares(const PointResult& point);

/// "60%", or "0.25%".
std::string as_busy_share(double share);

}  // namespace crosspoint
