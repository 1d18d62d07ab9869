#include "cli/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "report/text/text_grid.hpp"

namespace crosspoint {
namespace {

void write_option(std::ostream& out, const OptionInfo& option) {
  constexpr std::size_t indent = 27;
  std::ostringstream help;
  write_wrapped(help, option.help, indent);
  out << fmt::format("  {:<{}}", option.synopsis(), indent - 2) << help.str().substr(indent);
}

}  // namespace

const std::vector<CommandInfo>& commands() {
  static const std::vector<CommandInfo> all{
      {"run",
       Command::run,
       "[FILE.toml]",
       "simulate, solve the models that fit, and compare",
       {"set", "example", "output", "overwrite", "report", "format", "tables", "measures", "models",
        "engine", "predictions", "vector-target", "threads", "no-mpi", "recompute", "check",
        "dry-run"}},
      {"solve",
       Command::solve,
       "[FILE.toml]",
       "the models alone",
       {"set", "example", "output", "overwrite", "report", "format", "tables", "measures", "models",
        "predictions", "threads", "no-mpi", "recompute", "dry-run"}},
      {"search",
       Command::search,
       "[FILE.toml]",
       "the saturation load, the smallest buffer, the best design",
       {"set", "example", "format", "models", "engine", "threads", "no-mpi"}},
      {"compare",
       Command::compare,
       "FILE.h5",
       "which design is better, by how much, and where curves cross",
       {"format", "measures"}},
      {"trace",
       Command::trace,
       "[FILE.toml]",
       "every event of one short replication, as CSV",
       {"set", "example", "format", "point", "cycles"}},
      {"show",
       Command::show,
       "FILE.h5",
       "print stored results",
       {"format", "tables", "measures", "check"}},
      {"report",
       Command::report,
       "FILE.h5",
       "findings and charts as one web page, to -o or standard output",
       {"output", "overwrite"}},
      {"draw",
       Command::draw,
       "[FILE]",
       "the network of a scenario or of stored results, as SVG",
       {"set", "example", "output", "overwrite", "point"}},
      {"reproduce",
       Command::reproduce,
       "[FILE.toml]",
       "the figures that five papers print, or those in FILE, beside ours",
       {"format", "threads", "no-mpi"}},
      {"import",
       Command::import_file,
       "FILE [KEY=VALUE...]",
       "print a BookSim configuration, with overrides, as a scenario",
       {}},
      {"list",
       Command::list,
       "[TOPIC]",
       "keys, measures, models, patterns or examples",
       {"format"}},
      {"example",
       Command::example,
       "NAME",
       "print a shipped scenario, or write it with its files to -o",
       {"output", "overwrite"}},
  };
  return all;
}

const std::vector<OptionInfo>& all_options() {
  static const std::vector<OptionInfo> all{
      {"set", "KEY=VALUE",
       "set a key, replacing a sweep over it; KEY= leaves it out, and sweep.KEY=[A, B] adds a "
       "sweep. FILE may be left out when these say everything",
       "", true},
      {"example", "NAME", "take a shipped example, with its input files, in place of FILE"},
      {"output", "FILE",
       "store the results there as they come, and go on from those it holds. For report and draw "
       "it takes the page or the picture, and for example a .toml file or a folder",
       "o"},
      {"report", "FILE.html", "also write the report"},
      {"overwrite", "", "let -o or --report replace a file that holds something else"},
      {"recompute", "",
       "run again the points under -o that an older version made, if results have changed since"},
      {"format", "FORMAT", "table (the default), csv or json"},
      {"tables", "", "print each model at each point, in place of the overview"},
      {"measures", "NAME,...", "print the full tables of these measures, or of all"},
      {"models", "NAME,...",
       "the models to solve, all (the default) or none; for search, those to search by"},
      {"predictions", "FILE.csv",
       "treat the numbers in the file, keyed by the swept keys, as one more model", "", true},
      {"engine", "ENGINE", "auto (the default), plain, vector or simgrid"},
      {"vector-target", "NAME",
       "the vector engine's instruction set, such as AVX2; by default the best"},
      {"threads", "N", "by default, one per core"},
      {"no-mpi", "",
       "under mpirun or srun, give each process a study of its own; CROSSPOINT_NO_MPI=1 says the "
       "same"},
      {"point", "N",
       "the point to trace or draw, if there are several; draw takes the last by default"},
      {"cycles", "N", "the cycles to trace; by default run.warmup + run.length, or else 100"},
      {"check", "", "exit with 3 unless every verdict is within"},
      {"dry-run", "", "only print the resolved points, with their engines, models and memory"},
      {"quiet", "", "log errors only", "q"},
      {"verbose", "", "log each point, and why each model fits or not", "v"},
      {"help", "", "print the help, for one command if that is given", "h"},
      {"version", "", "print the version"},
  };
  return all;
}

std::string OptionInfo::synopsis() const {
  return fmt::format("{}--{}{}{}", letter.empty() ? "" : fmt::format("-{}, ", letter), name,
                     value.empty() ? "" : " ", value);
}

bool CommandInfo::takes(const OptionInfo& option) const {
  const auto lists = [&](const CommandInfo& each) {
    return std::ranges::count(each.options, option.name) > 0;
  };
  return lists(*this) || std::ranges::none_of(commands(), lists);
}

std::string usage(const std::string& command) {
  std::vector<CommandInfo> shown = commands();
  std::erase_if(shown,
                [&](const CommandInfo& each) { return !command.empty() && each.name != command; });
  std::ostringstream text;
  write_wrapped(text, purpose);
  text << "\nUsage:\n";
  for (const CommandInfo& each : shown) {
    text << fmt::format("  crosspoint {:<28}{}\n", each.name + " " + each.argument, each.help);
  }
  text << "\nOptions:\n";
  for (const OptionInfo& option : all_options()) {
    if (command.empty() || shown.front().takes(option)) {
      write_option(text, option);
    }
  }
  text << "\nExit codes: 0 done, 1 could not finish, 2 bad input, 3 a check failed, 130 "
          "interrupted.";
  return text.str();
}

}  // namespace crosspoint
