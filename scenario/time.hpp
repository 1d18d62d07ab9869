#pragma once

#include <vector>

namespace crosspoint {

/// A duration or a count, constant or random.
struct Time {
  enum class Kind { constant, geometric, uniform, listed };

  Kind kind = Kind::constant;
  /// The constant; the mean of 1, 2, ...; both ends of a range of whole numbers; or the list.
  std::vector<double> values;
  std::vector<double> probabilities;  ///< Of a list.

  static Time of(double constant) { return {Kind::constant, {constant}}; }

  double mean() const;
  /// Turns a uniform number in [0, 1) into a draw.
  double draw(double uniform) const;

  bool operator==(const Time&) const = default;
};

}  // namespace crosspoint
