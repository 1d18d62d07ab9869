#include "crosspoint/scenario/resolver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "crosspoint/scenario/text_file.hpp"

namespace crosspoint {
namespace {

/// The setting in force for each key that was given.
using Given = std::map<std::string, const Setting*>;

void check_complete(const Scenario& scenario, const Given& given, const Origin& origin) {
  for (const Key& key : all_keys()) {
    if (key.required && key.applies.holds(scenario) && !given.contains(key.name)) {
      const std::string when = key.applies.text.empty() ? "" : " " + key.applies.text;
      throw InputError(origin, fmt::format("{} must be given{}; it takes {}", key.name, when,
                                           key.field.allowed));
    }
  }
}

void check_size(const Scenario& scenario, const Given& given) {
  const std::size_t count = scenario.processors.count;
  if (!std::has_single_bit(count)) {
    throw given.at("processors.count")
        ->error(fmt::format("does not fit an omega network of radix 2, which takes a power of 2, "
                            "such as {} or {}",
                            std::bit_floor(count), std::bit_ceil(count)));
  }
  if (scenario.module_count() != count) {
    throw given.at("memories.count")
        ->error(fmt::format("does not fit an omega network, which has as many modules as "
                            "processors ({})",
                            count));
  }
}

void check_load(const Processors& processors, const Setting& load) {
  if (load.value().list() != nullptr && processors.load.size() != processors.count) {
    throw load.error(
        fmt::format("has {} values, but a list takes {}, one per processor; to try "
                    "loads in turn, sweep the key",
                    processors.load.size(), processors.count));
  }
  if (std::ranges::max(processors.load) == 0) {
    throw load.error("leaves nothing to measure; some processor needs a load above 0, up to 1");
  }
}

void check_traffic(const Scenario& scenario, const Given& given) {
  if (find_key("traffic.module")->applies.holds(scenario) &&
      scenario.traffic.module >= scenario.module_count()) {
    throw given.at("traffic.module")
        ->error(
            fmt::format("does not exist; the modules are 0 to {}", scenario.module_count() - 1));
  }
}

void check_run(const RunControl& run, const Given& given) {
  if (run.replications == 1 && !run.length) {
    throw given.at("run.replications")
        ->error("gives no interval to stop by; it takes 2 or more unless run.length is given");
  }
  if (run.budget && run.warmup && !run.length && *run.budget <= *run.warmup) {
    throw given.at("run.budget")
        ->error(fmt::format("leaves nothing to measure; it takes more than run.warmup ({})",
                            *run.warmup));
  }
}

void check_idle_rows(const MatrixFile& file, const Processors& processors,
                     const std::string& path) {
  for (std::size_t processor = 0; processor < processors.count; ++processor) {
    const auto& row = file.matrix.rows()[processor];
    if (processors.load_of(processor) > 0 &&
        std::ranges::all_of(row, [](double weight) { return weight == 0; })) {
      throw InputError({path, file.lines[processor]},
                       fmt::format("every weight of processor {} in traffic.file is 0; give it a "
                                   "weight above 0, or a processors.load of 0",
                                   processor));
    }
  }
}

}  // namespace

Scenario Resolver::resolve(const Settings& settings) {
  Scenario scenario;
  Given given;
  for (const Setting& setting : settings) {
    setting.apply(scenario);
    given[setting.key().name] = &setting;
  }
  check_complete(scenario, given, {scenario_file_});
  check_size(scenario, given);
  check_load(scenario.processors, *given.at("processors.load"));
  check_traffic(scenario, given);
  check_run(scenario.run, given);
  if (find_key("traffic.file")->applies.holds(scenario)) {
    load_matrix(scenario, *given.at("traffic.file"));
  }
  return scenario;
}

void Resolver::load_matrix(Scenario& scenario, const Setting& file) {
  const std::string& name = scenario.traffic.file;
  const std::filesystem::path path = scenario_file_.parent_path() / name;
  if (!texts_.contains(name)) {
    try {
      texts_.emplace(name, read_text_file(path));
    } catch (const InputError& error) {
      throw file.error(fmt::format("cannot be used: {}", error.what()));
    }
  }
  const std::size_t processors = scenario.processors.count;
  auto& parsed = matrices_[{name, processors, scenario.module_count()}];
  if (!parsed) {
    parsed = std::make_shared<MatrixFile>(
        parse_matrix(texts_.at(name), path, processors, scenario.module_count()));
  }
  check_idle_rows(*parsed, scenario.processors, path);
  scenario.traffic.matrix = {parsed, &parsed->matrix};
}

}  // namespace crosspoint
