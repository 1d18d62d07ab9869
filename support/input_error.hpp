#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace crosspoint {

/// Where the user wrote something: a file and a line, or an option (line 0).
struct Origin {
  std::string source;
  std::size_t line = 0;

  std::string text() const { return line == 0 ? source : source + ":" + std::to_string(line); }
};

/// A fault in what the user gave. The message says where it is and what is allowed.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const Origin& origin, const std::string& message)
      : std::runtime_error(origin.source.empty() ? message : origin.text() + ": " + message) {}
};

}  // namespace crosspoint
