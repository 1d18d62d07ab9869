#include "crosspoint/cli/options.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <boost/program_options.hpp>
#include <sstream>
#include <thread>

#include "crosspoint/report/text_grid.hpp"
#include "crosspoint/scenario/document.hpp"
#include "crosspoint/scenario/domains.hpp"
#include "crosspoint/scenario/input_error.hpp"
#include "crosspoint/scenario/text_file.hpp"
#include "crosspoint/sim/vector/vector_engine.hpp"

namespace crosspoint {
namespace {

namespace po = boost::program_options;

struct CommandInfo {
  std::string name;
  Command command;
  std::string argument;
  std::string help;
  std::vector<std::string> options;  ///< Beyond those that every command takes.
};

const std::vector<CommandInfo>& commands() {
  static const std::vector<CommandInfo> all{
      {"run",
       Command::run,
       "[FILE.toml]",
       "simulate, solve the models that fit, and compare",
       {"set", "output", "overwrite", "report", "format", "measures", "models", "engine",
        "vector-target", "threads", "check"}},
      {"solve",
       Command::solve,
       "[FILE.toml]",
       "the models alone",
       {"set", "output", "overwrite", "report", "format", "measures", "models", "threads"}},
      {"search",
       Command::search,
       "[FILE.toml]",
       "the saturation load, the smallest buffer, the best design",
       {"set", "format", "models", "engine", "threads"}},
      {"compare",
       Command::compare,
       "FILE.h5",
       "which architecture is better, by how much, and where curves cross",
       {"format", "measures"}},
      {"trace",
       Command::trace,
       "[FILE.toml]",
       "every event of one short replication, as CSV",
       {"set", "format", "point", "cycles"}},
      {"show", Command::show, "FILE.h5", "print stored results", {"format", "measures", "check"}},
      {"report",
       Command::report,
       "FILE.h5",
       "findings and charts as one web page, to -o or standard output",
       {"output", "overwrite"}},
      {"reproduce",
       Command::reproduce,
       "[FILE.toml]",
       "the figures that five papers print, or those in FILE, beside ours",
       {"format", "threads"}},
      {"list",
       Command::list,
       "[TOPIC]",
       "keys, measures, models, patterns or examples",
       {"format"}},
  };
  return all;
}

po::options_description described_options() {
  const auto text = [](const char* name) { return po::value<std::string>()->value_name(name); };
  po::options_description options("Options", line_width);
  auto add = options.add_options();
  add("set", po::value<std::vector<std::string>>()->value_name("KEY=VALUE"),
      "set a key, replacing a sweep over it; KEY= leaves it out, and sweep.KEY=[A, B] adds a "
      "sweep. FILE may be left out "
      "when these say everything");
  add("output,o", text("FILE"),
      "store the results there as they come, and go on from those it holds; for report, the page");
  add("report", text("FILE.html"), "also write the report");
  add("overwrite", "let -o or --report replace a file that holds something else");
  add("format", text("FORMAT"), "table (the default), csv or json");
  add("measures", text("NAME,..."),
      "the measures to print, or all; a table of several points shows throughput and delay");
  add("models", text("NAME,..."),
      "the models to solve, all (the default) or none; for search, those to search by");
  add("engine", text("ENGINE"), "auto (the default), plain, vector or simgrid");
  add("vector-target", text("NAME"),
      ("the vector engine's instructions: " + alternatives(vector_targets())).c_str());
  add("threads", text("N"), "by default, one per core");
  add("point", text("N"), "the point to trace, if there are several");
  add("cycles", text("N"), "the cycles to trace; by default run.warmup + run.length, or else 100");
  add("check", "exit with 3 unless every verdict is within");
  add("quiet,q", "log errors only");
  add("verbose,v", "log each point, and why each model fits or not");
  add("help,h", "print this text");
  add("version", "print the version");
  return options;
}

std::string suggestion(const std::string& typed, const std::vector<std::string>& known,
                       const std::string& prefix = "") {
  const auto nearest = nearest_name(typed, known);
  return nearest ? fmt::format("did you mean {}{}?", prefix, *nearest) : "see crosspoint --help";
}

po::variables_map parse_words(const std::vector<std::string>& arguments) {
  po::options_description options = described_options();
  std::vector<std::string> names;
  for (const auto& option : options.options()) {
    names.push_back(option->long_name());
  }
  options.add_options()("word", po::value<std::vector<std::string>>());
  po::variables_map given;
  try {
    po::store(
        po::command_line_parser(arguments)
            .options(options)
            .positional(po::positional_options_description().add("word", -1))
            .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
            .run(),
        given);
  } catch (const po::unknown_option& error) {
    const std::string typed = error.get_option_name();
    const std::string bare = typed.substr(std::min(typed.find_first_not_of('-'), typed.size()));
    throw InputError(fmt::format("unknown option {}; {}", typed, suggestion(bare, names, "--")));
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
  return given;
}

const CommandInfo& command_named(const std::string& name) {
  const auto found = std::ranges::find(commands(), name, &CommandInfo::name);
  if (found == commands().end()) {
    throw InputError(fmt::format("unknown command \"{}\": choose from {}; {}", name,
                                 alternatives(names_of(commands())),
                                 suggestion(name, names_of(commands()))));
  }
  return *found;
}

void check_applicable(const po::variables_map& given, const CommandInfo& command) {
  for (const auto& entry : given) {
    const std::string& option = entry.first;
    const auto takes = [&](const CommandInfo& each) {
      return std::ranges::count(each.options, option) > 0;
    };
    if (std::ranges::any_of(commands(), takes) && !takes(command)) {
      throw InputError(fmt::format("--{} has no effect on crosspoint {}", option, command.name));
    }
  }
  if (given.count("overwrite") > given.count("output") + given.count("report")) {
    throw InputError("--overwrite has no effect without -o");
  }
  if (given.contains("quiet") && given.contains("verbose")) {
    throw InputError("--quiet and --verbose exclude each other");
  }
}

/// Leaves `target` as it is when the option is absent.
template <class T>
void read(const po::variables_map& given, const std::string& name, const Domain<T>& domain,
          T& target) {
  if (!given.contains(name)) {
    return;
  }
  const auto& text = given[name].as<std::string>();
  std::int64_t number = 0;
  const bool numeric = boost::conversion::try_lexical_convert(text, number);
  const auto meaning = domain.read(numeric ? Value{number} : Value{text});
  if (!meaning) {
    throw InputError(
        fmt::format("--{} {} is not allowed; it takes {}", name, text, domain.allowed));
  }
  target = *meaning;
}

void read_names(const po::variables_map& given, const std::string& name,
                std::vector<std::string>& target) {
  if (given.contains(name)) {
    target.clear();
    std::istringstream list(given[name].as<std::string>() + ",");
    for (std::string item; std::getline(list, item, ',');) {
      target.emplace_back(trimmed(item));
    }
  }
}

void read_path(const po::variables_map& given, const std::string& name,
               std::filesystem::path& target) {
  if (given.contains(name)) {
    target = given[name].as<std::string>();
    if (target.empty()) {
      throw InputError(fmt::format("--{} takes the name of a file", name));
    }
  }
}

/// The cores that this process may use, which a batch system may have narrowed.
std::size_t available_cores(std::size_t ranks_here) {
  std::size_t cores = std::thread::hardware_concurrency() / ranks_here;
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cores = std::min<std::size_t>(cores, CPU_COUNT(&allowed));
  }
  return std::max<std::size_t>(cores, 1);
}

void read_settings(const po::variables_map& given, Options& options) {
  if (given.contains("set")) {
    options.overrides = given["set"].as<std::vector<std::string>>();
  }
  read_path(given, "output", options.output);
  read_path(given, "report", options.report);
  options.overwrite = given.contains("overwrite");
  options.check = given.contains("check");
  if (given.count("quiet") + given.count("verbose") > 0) {
    options.verbosity = given.contains("quiet") ? Verbosity::quiet : Verbosity::verbose;
  }
  read(given, "format",
       one_of<Format>({{"table", Format::table}, {"csv", Format::csv}, {"json", Format::json}}),
       options.format);
  read(given, "engine",
       one_of<EngineKind>({{"auto", EngineKind::automatic},
                           {"plain", EngineKind::plain},
                           {"vector", EngineKind::vector},
                           {"simgrid", EngineKind::simgrid}}),
       options.engine);
  read(given, "vector-target", one_of(vector_targets()), options.vector_target);
  if (!options.vector_target.empty() && options.engine == EngineKind::plain) {
    throw InputError("--vector-target has no effect on the plain engine");
  }
  read(given, "threads", whole_numbers(1, 1024), options.threads);
  read(given, "point", or_absent(whole_numbers(0, most_points - 1), "none"), options.point);
  read(given, "cycles", or_absent(whole_numbers(1, 1'000'000'000), "automatic"), options.cycles);
  read_names(given, "measures", options.measures);
  read_names(given, "models", options.models);
}

}  // namespace

Options parse_options(const std::vector<std::string>& arguments, std::size_t ranks_here) {
  const po::variables_map given = parse_words(arguments);
  if (given.count("help") + given.count("version") > 0) {
    return {given.contains("help") ? Command::help : Command::version};
  }
  if (!given.contains("word")) {
    throw InputError("a command is needed\n\n" + usage());
  }
  const auto& words = given["word"].as<std::vector<std::string>>();
  const CommandInfo& command = command_named(words.front());
  if (words.size() > 2 || (words.size() == 1 && !command.argument.starts_with('['))) {
    throw InputError(fmt::format("{} takes one argument: crosspoint {} {}", command.name,
                                 command.name, command.argument));
  }
  check_applicable(given, command);
  Options options{command.command, words.size() > 1 ? words[1] : ""};
  options.threads = available_cores(ranks_here);
  read_settings(given, options);
  return options;
}

std::string usage() {
  std::ostringstream text;
  text << "Crosspoint simulates processor-memory interconnection networks, and judges analytic\n"
          "models against the simulation.\n\nUsage:\n";
  for (const CommandInfo& command : commands()) {
    text << fmt::format("  crosspoint {:<23}{}\n", command.name + " " + command.argument,
                        command.help);
  }
  text << '\n'
       << described_options()
       << "\nExit codes: 0 done, 1 could not finish, 2 bad input, 3 a check failed, 130 "
          "interrupted.";
  return text.str();
}

}  // namespace crosspoint
