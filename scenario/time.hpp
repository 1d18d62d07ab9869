#pragma once

#include <vector>

namespace crosspoint {

/// A duration or a count, constant or random.
struct Time {
  enum class Kind { constant, geometric, uniform, listed, exponential, erlang, erlang_mixture };

  Kind kind = Kind::constant;
  /// The constant; the mean (geometric on 1, 2, ...); both ends of a range; the list; for Erlang
  /// the mean and the stages; or the mean of each part of a mixture.
  std::vector<double> values;
  std::vector<double> probabilities;  ///< Of a list, or of the parts of a mixture.
  std::vector<double> stages;         ///< Of the parts of a mixture.

  static Time of(double constant) { return {Kind::constant, {constant}}; }

  /// One Erlang time of a mixture.
  Time part(std::size_t index) const { return {Kind::erlang, {values[index], stages[index]}}; }

  double mean() const;
  /// A range holds only its whole numbers if `clocked`, and else all reals.
  double second_moment(bool clocked) const;

  /// Whether it takes only whole numbers, written as `least` to `most`.
  bool is_whole(double least, double most) const;
  /// Turns a uniform number in [0, 1) into a draw of a whole time, or of a list.
  double draw(double uniform) const;

  bool operator==(const Time&) const = default;
};

}  // namespace crosspoint
