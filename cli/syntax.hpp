// The commands and options, each declared once for the parser, the help and the manuals.
#pragma once

#include <string>
#include <vector>

namespace crosspoint {

enum class Command {
  run,
  solve,
  search,
  compare,
  trace,
  show,
  report,
  reproduce,
  list,
  example,
  help,
  version
};

struct OptionInfo {
  std::string name;
  std::string value;  ///< Empty for a flag.
  std::string help;
  std::string letter;
  bool repeats = false;

  /// "-o, --output FILE"
  std::string synopsis() const;
};

struct CommandInfo {
  std::string name;
  Command command;
  std::string argument;
  std::string help;
  std::vector<std::string> options;  ///< Beyond those that every command takes.

  bool takes(const OptionInfo& option) const;
};

const std::vector<CommandInfo>& commands();
const std::vector<OptionInfo>& all_options();

inline constexpr const char* purpose =
    "Crosspoint simulates processor-memory interconnection networks, and judges analytic models "
    "against the simulation.";

/// Of the named command, or of all.
std::string usage(const std::string& command = "");

}  // namespace crosspoint
