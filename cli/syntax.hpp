// The commands, options and exit codes, declared once for the parser, the help and the manuals.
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
  draw,
  reproduce,
  import_file,
  list,
  example,
  help,
  version
};

enum class ExitCode { done = 0, failed = 1, bad_input = 2, check_failed = 3, interrupted = 130 };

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
  /// Those that it takes besides the ones that every command does.
  std::vector<std::string> options;

  bool takes(const OptionInfo& option) const;
};

const std::vector<CommandInfo>& commands();
const std::vector<OptionInfo>& all_options();

inline constexpr const char* purpose =
    "Crosspoint simulates processor-memory interconnection networks, and judges analytic models "
    "against the simulation.";

/// The help for the named command, or for all commands.
std::string usage(const std::string& command = "");

}  // namespace crosspoint
