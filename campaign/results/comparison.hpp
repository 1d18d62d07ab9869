// Which of the architectures that meet the same workload is better; see docs/theory/statistics.md.
#pragma once

#include <span>

#include "campaign/results/curves.hpp"
#include "campaign/results/reading.hpp"

namespace crosspoint {

/// +1 if more of a measure is better, -1 if less, and 0 if that depends.
int preference(const std::string& measure);

/// Two simulated points, in one measure.
struct Contrast {
  std::size_t first;
  std::size_t second;
  std::string measure;
  std::optional<std::size_t> better;  ///< Absent if they tie, or are not ranked.
  /// The first minus the second. Absent where one saturates.
  std::optional<Difference> difference;
  std::optional<Difference> relative;  ///< The difference as a share of the second.
  std::string remark;
  bool is_negligible = false;  ///< Significant, but too small to matter.
};

/// The smallest relative difference that people are told of: 1%, or run.precision if that is finer.
double least_difference(const PointResult& point);

/// Between `low` and `high` on the axis, one curve stops being better and another begins.
struct Crossing {
  std::size_t better_below;
  std::size_t better_above;
  std::string measure;
  double low;
  double high;
  std::optional<double> estimate;  ///< Interpolated linearly; absent where a curve saturates.
};

class Comparer {
 public:
  /// `results` must outlive it.
  explicit Comparer(const Results& results, Audience audience = Audience::people);

  const Curves& curves() const { return curves_; }

  /// The sets of two or more points that are compared: they have the same workload and, if there
  /// are several curves, the same place on the axis.
  const std::vector<std::vector<std::size_t>>& groups() const { return groups_; }

  /// Whether a point's value of the measure is free of doubt, and speaks for all its requests.
  bool is_rankable(std::size_t point, const std::string& measure) const;

  /// The points that have the measure, or saturate in it, the best first and the unrankable last.
  std::vector<std::size_t> ranked(std::vector<std::size_t> group, const std::string& measure) const;

  /// The difference between two points. Empty if one lacks the measure, or both saturate.
  std::optional<Contrast> contrast(std::size_t first, std::size_t second,
                                   const std::string& measure) const;

  /// The differences between every two points of a small group, and between the best and each other
  /// point of a large one.
  std::vector<Contrast> contrasts(const std::string& measure) const;
  std::vector<Crossing> crossings(const std::string& measure) const;

  /// Whether the point completes all that it is offered, so that its throughput says nothing.
  bool carries_its_load(std::size_t point) const;

 private:
  std::optional<Reading> reading(std::size_t point, const std::string& measure) const;
  /// Without regard to doubts and unserved requests.
  Contrast at_face_value(std::size_t first, std::size_t second, const std::string& measure) const;
  std::vector<Contrast> along(std::size_t first_curve, std::size_t second_curve,
                              const std::string& measure) const;
  Crossing crossing(std::span<const Contrast> stretch) const;

  const Results* results_;
  Audience audience_;
  Curves curves_;
  std::vector<std::vector<std::size_t>> groups_;
};

/// The study's own measures that have a preference, or else throughput and delay.
std::vector<std::string> compared_measures(const Results& results);

/// The same for people, but a machine goes by its transactions. Its throughput is for each
/// customer, and so is highest with the fewest.
std::vector<std::string> deciding_measures(const Results& results);

/// Those that the user asks for, which may be "all"; or by default compared_measures(). Throws
/// InputError if a measure cannot be compared, or no points can. `origin` is that of the results.
std::vector<std::string> measures_to_compare(const Results& results,
                                             const std::vector<std::string>& asked,
                                             const Origin& origin);

}  // namespace crosspoint
