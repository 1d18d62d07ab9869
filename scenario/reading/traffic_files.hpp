#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "scenario/inputs/input_folder.hpp"

namespace crosspoint {

struct MatrixFile;
struct TraceFile;

/// Gives scenarios their matrix or trace. Those that read a file in the same way share it.
class TrafficFiles {
 public:
  /// Throws InputError.
  void load(Scenario& scenario, const Given& given, InputFolder& folder);

 private:
  void load_matrix(Scenario& scenario, const Given& given, InputFolder& folder);
  void load_trace(Scenario& scenario, const Given& given, InputFolder& folder);

  /// By the name with its wildcards, so that a folder is listed once and not for each point.
  std::map<std::string, std::vector<std::string>> matches_;
  // By all that they depend on, as text.
  std::map<std::string, std::shared_ptr<const MatrixFile>> matrices_;
  std::map<std::string, std::shared_ptr<const TraceFile>> traces_;
  std::map<std::string, std::optional<std::string>> unused_modules_;
};

}  // namespace crosspoint
