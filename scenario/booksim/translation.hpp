#pragma once

#include "scenario/booksim/configuration.hpp"
#include "support/value.hpp"

namespace crosspoint::booksim {

/// One key of the scenario.
struct Line {
  std::string key;
  Value value;
  std::vector<std::string> sources;  ///< The parameters that it follows from.
  std::string remark;
  bool is_advice = false;  ///< It is printed as a comment, for the user to take or leave.
};

/// The keys that describe the same system. What cannot be described is told to `configuration`.
std::vector<Line> translate(Configuration& configuration);

}  // namespace crosspoint::booksim
