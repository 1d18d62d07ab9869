#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/syntax.hpp"
#include "sim/simulation.hpp"

namespace crosspoint {

enum class Format { table, csv, json };
enum class Verbosity { quiet, normal, verbose };

struct Options {
  Command command = Command::help;
  std::string argument;  ///< The file, topic, example or command; may be empty.
  std::string example;   ///< A shipped scenario in place of the file.
  std::vector<std::string> overrides;
  std::filesystem::path output;
  std::filesystem::path report;
  bool overwrite = false;
  bool recompute = false;
  Format format = Format::table;
  bool tables = false;
  std::vector<std::string> measures;  ///< Empty for the format's own choice.
  std::vector<std::string> models{"all"};
  std::vector<std::string> predictions;  ///< The names of files of predictions.
  EngineKind engine = EngineKind::automatic;
  std::string vector_target;  ///< The instruction set; empty for the best that the processor has.
  std::size_t threads = 0;    ///< If not given, 0 until take_share() has counted the cores.
  bool no_mpi = false;
  bool check = false;
  bool dry_run = false;
  std::optional<std::uint64_t> point;   ///< The point to trace or draw.
  std::optional<std::uint64_t> cycles;  ///< The cycles to trace.
  Verbosity verbosity = Verbosity::normal;
};

/// Throws InputError for an option that is unknown, malformed or not for the command.
Options parse_options(const std::vector<std::string>& arguments);

}  // namespace crosspoint
