#pragma once

#include <boost/container/flat_map.hpp>
#include <cstdint>
#include <functional>
#include <vector>

#include "scenario/scenario.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {

/// A traffic matrix with each row split into a uniform part, which all processors share, and the
/// excess over it. The excess of a synthetic pattern is sparse or shared, so sums over all pairs of
/// processor and module need not visit them all.
class TrafficParts {
 public:
  using Profile = TrafficMatrix::Profile;
  /// Requests per cycle in each profile.
  using Mix = boost::container::flat_map<Profile, double>;

  explicit TrafficParts(const Scenario& scenario);

  /// What a processor issues at `rate` requests per cycle.
  Mix mix_of(std::size_t processor, double rate) const;

  /// The requests that reach each module, if each processor issues `rate_of` it.
  std::vector<double> module_rates(const std::function<double(std::size_t)>& rate_of) const;

  /// The share of a profile's requests that goes to a range of modules, in constant time.
  double share(const Profile& profile, Multistage::ModuleRange range) const;

  /// Calls `visit(module, share)` for the modules that a profile addresses.
  void for_each_module(const Profile& profile, auto visit) const {
    const Part& part = parts_[profile.row];
    for (const std::uint32_t column : part.support) {
      visit((column + profile.shift) % modules_, part.sums[column + 1] - part.sums[column]);
    }
  }

  Profile uniform() const { return {parts_.size() - 1}; }

 private:
  struct Part {
    double weight = 0;                   ///< Its share of its row.
    std::vector<double> sums;            ///< Cumulative shares, from 0 to 1.
    std::vector<std::uint32_t> support;  ///< The columns with a share.
  };

  void add_part(const TrafficMatrix::Row& row, double floor);

  std::shared_ptr<const TrafficMatrix> matrix_;
  std::size_t modules_;
  std::vector<double> floors_;
  std::vector<Part> parts_;  ///< The excess of each row, and last the uniform part.
};

}  // namespace crosspoint
