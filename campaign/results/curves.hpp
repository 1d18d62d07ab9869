#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// CSV and JSON are for programs: their names are keys, and any significant difference counts.
/// People get words, and a tie where a difference is too small to matter.
enum class Audience { programs, people };

/// For people it stands between the parts of a name, since commas part the names in a list.
inline constexpr std::string_view name_joint = " / ";

/// A key as people say it: "link delay" or "processors". `keys` are those that it must differ from.
std::string key_in_words(const std::string& key, const std::vector<std::string>& keys);

/// The points of a study, strung along one axis: the load if that is swept, else the last swept key
/// with numbers, else the cases if their names are numbers. Without an axis each point is a curve.
struct Curves {
  explicit Curves(const Results& results, Audience audience = Audience::people);

  /// Whether there are several curves along an axis, so that points are compared at a place on it.
  bool has_places() const { return !axis.empty() && names.size() > 1; }
  /// The name of a point's curve. If there is only one curve, the point's place on it.
  std::string design_name(std::size_t point) const;
  /// Its curve and its place: "blocking, load 0.5". Empty for the only point of a study.
  std::string point_name(std::size_t point) const;
  /// Places on the axis with its name: "load 0.1 to 0.5", or "16 processors".
  std::string place(const std::string& values) const;
  std::string place(double value) const;
  /// Without an axis: the first part of a point's name and the rest, which may be empty.
  std::pair<std::string, std::string> halves_of_name(std::size_t point) const;
  bool is_along_load() const { return axis == "processors.load"; }

  std::string axis;       ///< A key, `case`, or empty.
  std::string axis_name;  ///< Its short form, such as "load".
  std::vector<double> x;  ///< Each point's place on the axis.
  std::vector<std::size_t> curve_of;
  /// Of the curves. If there is only one, its name is empty.
  std::vector<std::string> names;
  /// What each name is made of: the case, and each swept value but that of the axis.
  std::vector<std::vector<std::string>> name_parts;
  std::vector<std::vector<std::size_t>> points;  ///< Of each curve, by rising x.

 private:
  Audience audience_;
};

}  // namespace crosspoint
