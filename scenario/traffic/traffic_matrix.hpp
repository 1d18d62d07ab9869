#pragma once

#include <compare>
#include <cstddef>
#include <vector>

namespace crosspoint {

/// The probability with which each processor addresses each module.
///
/// Processors share rows, each rotating its row by its own shift, so that a synthetic pattern
/// takes memory in proportion to the number of ports and not to its square.
class TrafficMatrix {
 public:
  using Row = std::vector<double>;

  /// Entry j of row `row` belongs to module (j + shift) mod M.
  struct Profile {
    std::size_t row = 0;
    std::size_t shift = 0;
    auto operator<=>(const Profile&) const = default;
  };

  /// Scales each row of weights to sum to 1. A row of zeros stays so.
  TrafficMatrix(std::vector<Row> weights, std::vector<Profile> profiles);

  /// A row of its own for each processor.
  static TrafficMatrix from_rows(std::vector<Row> weights);

  std::size_t processors() const { return profiles_.size(); }
  std::size_t modules() const { return rows_.front().size(); }
  const std::vector<Row>& rows() const { return rows_; }
  const std::vector<Profile>& profiles() const { return profiles_; }
  const Profile& profile(std::size_t processor) const { return profiles_[processor]; }

  double probability(std::size_t processor, std::size_t module) const;

  bool operator==(const TrafficMatrix&) const = default;

 private:
  std::vector<Row> rows_;
  std::vector<Profile> profiles_;
};

}  // namespace crosspoint
