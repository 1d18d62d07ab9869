// Measuring a program from outside.
#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace crosspoint::bench {

using Arguments = std::vector<std::string>;

struct Usage {
  double cpu_seconds = 0;
  double seconds = 0;
  double peak_megabytes = 0;
  int exit_code = 0;
  std::string output;  ///< Its first megabyte.
};

/// A file in the temporary folder, for as long as this lives.
struct Scratch {
  explicit Scratch(const std::string& name);
  ~Scratch();

  std::filesystem::path path;
};

Usage run(Arguments arguments);

/// Adds `--set` for each of `settings`, and throws unless the command succeeds.
Usage run_crosspoint(Arguments command, const Arguments& settings);

/// Throws if `text` has no such label.
double number_after(const std::string& label, const std::string& text);

/// The median of three runs.
double typical(const auto& measure) {
  std::array<double, 3> values{measure(), measure(), measure()};
  std::ranges::sort(values);
  return values[1];
}

}  // namespace crosspoint::bench
