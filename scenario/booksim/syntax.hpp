// The syntax of BookSim's configuration files, and of the dialects of the simulators that embed it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/input_error.hpp"

namespace crosspoint::booksim {

struct Assignment {
  std::string name;
  std::string value;
  Origin origin;
};

/// Statements end at a semicolon, or without one. Comments and section headers are passed over.
/// Throws InputError for anything else that is not NAME = VALUE.
std::vector<Assignment> parse_assignments(std::string_view text, const std::string& file);

/// One NAME=VALUE of the command line.
Assignment parse_override(const std::string& text);

/// The items of "{a,{b,c}}" are "a" and "{b,c}". A value without braces is its own only item.
std::vector<std::string> items_of(const std::string& value);

/// A value such as "islip(3)" or "on_off({0.3,0.6})".
struct Call {
  explicit Call(const std::string& value);

  std::string name;
  std::vector<std::string> arguments;
};

}  // namespace crosspoint::booksim
