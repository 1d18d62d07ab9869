#include "cli/options.hpp"

#include <fmt/format.h>

#include <boost/program_options.hpp>
#include <cstdlib>
#include <sstream>

#include "campaign/papers/shipped.hpp"
#include "scenario/keys/domains.hpp"
#include "scenario/reading/document.hpp"
#include "sim/vector/vector_engine.hpp"
#include "support/input_error.hpp"
#include "support/system/parallel.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

namespace po = boost::program_options;

std::string suggestion(const std::string& typed, const std::vector<std::string>& known,
                       const std::string& prefix = "") {
  const auto nearest = nearest_name(typed, known);
  return nearest ? fmt::format("did you mean {}{}?", prefix, *nearest) : "see crosspoint --help";
}

po::variables_map parse_words(const std::vector<std::string>& arguments) {
  po::options_description options;
  for (const OptionInfo& option : all_options()) {
    const std::string names =
        option.letter.empty() ? option.name : option.name + "," + option.letter;
    if (option.value.empty()) {
      options.add_options()(names.c_str(), "");
    } else if (option.repeats) {
      options.add_options()(names.c_str(), po::value<std::vector<std::string>>());
    } else {
      options.add_options()(names.c_str(), po::value<std::string>());
    }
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
    throw InputError(fmt::format("unknown option {}; {}", typed,
                                 suggestion(bare, names_of(all_options()), "--")));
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
  for (const OptionInfo& option : all_options()) {
    if (given.contains(option.name) && !command.takes(option)) {
      throw InputError(
          fmt::format("--{} has no effect on crosspoint {}", option.name, command.name));
    }
  }
  if (given.count("overwrite") > given.count("output") + given.count("report")) {
    throw InputError("--overwrite has no effect without -o");
  }
  if (given.contains("recompute") && (!given.contains("output") || given.contains("overwrite"))) {
    throw InputError("--recompute has an effect only with -o, and without --overwrite");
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

bool environment_declines_mpi() {
  const char* const found = std::getenv("CROSSPOINT_NO_MPI");
  const std::string text = found == nullptr ? "" : found;
  if (!text.empty() && text != "0" && text != "1") {
    throw InputError(fmt::format("CROSSPOINT_NO_MPI={} is not allowed; it takes 0 or 1", text));
  }
  return text == "1";
}

std::vector<std::string> all_given(const po::variables_map& given, const char* name) {
  return given.contains(name) ? given[name].as<std::vector<std::string>>()
                              : std::vector<std::string>{};
}

void read_settings(const po::variables_map& given, Options& options) {
  options.overrides = all_given(given, "set");
  options.predictions = all_given(given, "predictions");
  options.tables = given.contains("tables");
  options.dry_run = given.contains("dry-run");
  read_path(given, "output", options.output);
  read_path(given, "report", options.report);
  options.overwrite = given.contains("overwrite");
  options.recompute = given.contains("recompute");
  options.no_mpi = environment_declines_mpi() || given.contains("no-mpi");
  options.check = given.contains("check");
  if (given.count("quiet") + given.count("verbose") > 0) {
    options.verbosity = given.contains("quiet") ? Verbosity::quiet : Verbosity::verbose;
  }
  read(given, "format",
       one_of<Format>({{"table", Format::table}, {"csv", Format::csv}, {"json", Format::json}}),
       options.format);
  if (options.tables && options.format != Format::table) {
    throw InputError("--tables has no effect on CSV and JSON, which always hold every row");
  }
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
  read(given, "threads", whole_numbers(1, most_threads), options.threads);
  read(given, "point", or_absent(whole_numbers(0, most_points - 1), "none"), options.point);
  read(given, "cycles", or_absent(whole_numbers(1, 1'000'000'000), "automatic"), options.cycles);
  read_names(given, "measures", options.measures);
  read_names(given, "models", options.models);
}

}  // namespace

Options parse_options(const std::vector<std::string>& arguments) {
  const po::variables_map given = parse_words(arguments);
  const std::vector<std::string> words = all_given(given, "word");
  if (given.contains("help")) {
    return {Command::help, words.empty() ? "" : command_named(words.front()).name};
  }
  if (given.contains("version")) {
    return {Command::version};
  }
  if (words.empty()) {
    throw InputError("a command is needed\n\n" + usage());
  }
  const CommandInfo& command = command_named(words.front());
  const bool takes_overrides = command.command == Command::import_file;
  if ((words.size() > 2 && !takes_overrides) ||
      (words.size() == 1 && !command.argument.starts_with('['))) {
    throw InputError(fmt::format("{} takes one argument: crosspoint {} {}", command.name,
                                 command.name, command.argument));
  }
  check_applicable(given, command);
  Options options{command.command, words.size() > 1 ? words[1] : ""};
  read_settings(given, options);
  if (given.contains("example")) {
    options.example = example_named(given["example"].as<std::string>()).name;
    if (!options.argument.empty()) {
      throw InputError("give either a scenario file or --example, not both");
    }
  }
  if (takes_overrides) {
    options.overrides.assign(words.begin() + 2, words.end());
  }
  return options;
}

}  // namespace crosspoint
