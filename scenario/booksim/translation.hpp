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

/// What the translators of a configuration's parts share.
class LineWriter {
 public:
  explicit LineWriter(Configuration& configuration) : given_(configuration) {}

 protected:
  template <class T>
  void add(std::string key, T value, std::vector<std::string> sources, std::string remark = "") {
    lines_.push_back(
        {std::move(key), Value{std::move(value)}, std::move(sources), std::move(remark)});
  }
  void copy_whole(std::string key, const std::string& name) {
    add(std::move(key), given_.whole(name), {name});
  }

  Configuration& given_;
  std::vector<Line> lines_;
};

/// The keys that describe the same system. What cannot be described is told to `configuration`.
std::vector<Line> translate(Configuration& configuration);

}  // namespace crosspoint::booksim
