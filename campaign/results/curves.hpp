#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// The points of a study, strung along one axis: the load if that is swept, else the last swept key
/// with numbers, else the cases if their names are numbers. Without an axis each point is a curve.
struct Curves {
  explicit Curves(const Results& results);

  /// Whether there are several curves along an axis, so that points are compared at a place on it.
  bool has_places() const { return !axis.empty() && names.size() > 1; }
  /// The name of a point's curve. If there is only one curve, the point's place on it.
  std::string design_name(std::size_t point) const;

  std::string axis;       ///< A key, `case`, or empty.
  std::string axis_name;  ///< Its short form, such as "load".
  std::vector<double> x;  ///< Each point's place on the axis.
  std::vector<std::size_t> curve_of;
  /// Of the curves. If there is only one, its name is empty.
  std::vector<std::string> names;
  std::vector<std::vector<std::size_t>> points;  ///< Of each curve, by rising x.
};

}  // namespace crosspoint
