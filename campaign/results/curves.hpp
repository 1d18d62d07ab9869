#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// The points of a study, strung along one axis: the load if that is swept, else the last swept key
/// with numbers, else the cases if their names are numbers. Without an axis each point is a curve.
struct Curves {
  explicit Curves(const Results& results);

  std::string axis;       ///< A key, `case`, or empty.
  std::vector<double> x;  ///< Of each point.
  std::vector<std::size_t> curve_of;
  std::vector<std::string> names;                ///< Empty for an only curve.
  std::vector<std::vector<std::size_t>> points;  ///< Of each curve, by rising x.
};

/// The last part of a swept key, unless another ends alike.
std::string short_key(const std::string& key, const std::vector<std::string>& keys);

}  // namespace crosspoint
