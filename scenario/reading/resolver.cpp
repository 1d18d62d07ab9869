#include "scenario/reading/resolver.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scenario/keys/consistency.hpp"
#include "scenario/platform/file.hpp"
#include "scenario/platform/platform.hpp"
#include "scenario/reading/link_list.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/system/helper_process.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// Gives keys that are left out the default that suits the others.
void apply_defaults(Scenario& scenario, const Given& given) {
  Network& network = scenario.network;
  if (!given.contains("network.buffering") && network.topology->reads("network.level")) {
    network.buffering = "input";
  }
  if (!given.contains("network.arbiter") && network.has_crosspoint_buffers()) {
    network.arbiter = "round-robin";  // As in the buffered crossbars of the literature.
  }
  if (!given.contains("network.path_choice") && network.dilation > 1) {
    network.path_choice = PathChoice::adaptive;  // Parallel links then act as one wide link.
  }
}

/// Drops the settings that have no effect on this point; they are there for other points of the
/// study. Dropping one can end the effect of another, so this repeats.
void drop_what_does_not_apply(Scenario& scenario, Given& given) {
  const auto idle = [&](const auto& entry) { return !entry.second->key().applies.holds(scenario); };
  for (apply_defaults(scenario, given); std::erase_if(given, idle) > 0;
       apply_defaults(scenario, given)) {
    scenario = {.network = {.timing = scenario.network.timing}};
    for (const auto& entry : given) {
      entry.second->apply(scenario);
    }
  }
}

void check_complete(const Scenario& scenario, const Given& given, const Origin& origin) {
  for (const Key& key : all_keys()) {
    if (key.required && key.applies.holds(scenario) && !given.contains(key.name)) {
      const std::string when =
          key.applies.text.empty() ? "" : " (it applies " + key.applies.text + ")";
      throw InputError(origin, fmt::format("{} must be given{}; it takes {}", key.name, when,
                                           key.field.allowed));
    }
  }
}

/// A list needs a value for each processor or module. Only the setting shows that, since in the
/// scenario a list of one value looks like a value for all.
void check_list(const Given& given, const std::string& key, std::size_t owners, const char* owner) {
  const auto found = given.find(key);
  if (found == given.end()) {
    return;
  }
  if (const Value::List* list = found->second->value().list();
      list != nullptr && list->size() != owners) {
    throw found->second->error(fmt::format(
        "has {} values, but a list takes {}, one per {}; to try values in turn, sweep the key",
        list->size(), owners, owner));
  }
}

void check_consistent(const Scenario& scenario, const Given& given, const Origin& origin) {
  if (const auto conflict = find_conflict(scenario)) {
    if (!given.contains(conflict->key)) {
      throw InputError(origin, fmt::format("{} {}", describe(*find_key(conflict->key), scenario),
                                           conflict->complaint));
    }
    const Setting& setting = *given.at(conflict->key);
    throw conflict->inside ? setting.fault_inside(conflict->complaint)
                           : setting.error(conflict->complaint);
  }
  check_list(given, "processors.load", scenario.processors.count, "processor");
  check_list(given, "processors.weights", scenario.processors.count, "processor");
  check_list(given, "memories.service", scenario.module_count(), "module");
  if (scenario.processors.think && scenario.processors.outstanding == unbounded &&
      given.contains("processors.outstanding")) {
    throw given.at("processors.outstanding")
        ->error(
            "contradicts processors.think, which counts from an answer; it takes a number then");
  }
}

void check_path_is_used(const Scenario& scenario, const Setting& path) {
  const auto [processor, module] = *scenario.observe.path;
  if (traffic_matrix(scenario)->probability(processor, module) == 0 ||
      (scenario.load_driven() && scenario.processors.load_of(processor) == 0)) {
    throw path.error("has no delay, because that processor never addresses that module");
  }
}

}  // namespace

bool keeps_refused_by_default(const Scenario& scenario) {
  const Network& network = scenario.network;
  return scenario.traffic.replayed() && (network.buffered() || !network.packet_switches());
}

Scenario Resolver::resolve(const Settings& settings) {
  Scenario scenario;
  Given given;
  for (const Setting& setting : settings) {
    setting.apply(scenario);
    given[setting.key().name] = &setting;
  }
  if (!given.contains("network.timing") &&
      (scenario.is_machine() || scenario.network.on_platform())) {
    scenario.network.timing = Timing::asynchronous;
  }
  drop_what_does_not_apply(scenario, given);
  scenario.processors.keep_refused =
      keeps_refused_by_default(scenario) && !given.contains("processors.queue");
  check_complete(scenario, given, {scenario_file_});
  if (!scenario.network.links.file.empty()) {
    load_links(scenario.network.links, *given.at("network.links"));
  }
  check_consistent(scenario, given, {scenario_file_});
  if (const auto fault = scenario.is_machine() ? build_machine(scenario.machine) : std::nullopt) {
    throw given.at(fault->key)->fault_inside(fault->complaint);
  }
  if (scenario.network.on_platform()) {
    load_platform(scenario, *given.at("network.platform"));
  }
  if (find_key("traffic.file")->applies.holds(scenario)) {
    traffic_files_.load(scenario, given, inputs_);
  }
  if (!scenario.traffic.replayed() && scenario.observe.path && !scenario.programmed()) {
    check_path_is_used(scenario, *given.at("observe.path"));
  }
  return scenario;
}

const std::string& Resolver::read_table(const std::string& name, const Setting& file) {
  return inputs_.keep(name, TextReader(inputs_.open(name, file), largest_table_mib).rest());
}

const PlatformFile& Resolver::inspect(const std::string& name, const Setting& file) {
  auto& inspected = platform_files_[name];
  if (!inspected) {
    inspected = std::make_shared<PlatformFile>(
        inspect_platform(read_table(name, file), inputs_.path_of(name)));
  }
  return *inspected;
}

void Resolver::load_platform(Scenario& scenario, const Setting& file) {
  const std::string& name = scenario.network.platform_file;
  const Placement processors{scenario.processors.count, scenario.processors.hosts};
  const Placement modules{scenario.module_count(), scenario.memories.hosts};
  auto& platform = platforms_[fmt::format("{}\n{} {}\n{} {}", name, processors.count,
                                          fmt::join(processors.hosts, " "), modules.count,
                                          fmt::join(modules.hosts, " "))];
  try {
    if (!platform) {
      const PlatformFile& inspected = inspect(name, file);
      Platform found = read_platform(inspected, processors, modules);
      for (const auto& [profile, text] : inspected.profiles.files) {
        found.profile_files.push_back(std::filesystem::path(name).parent_path() / profile);
        inputs_.keep(found.profile_files.back(), text);
      }
      platform = std::make_shared<Platform>(std::move(found));
    }
  } catch (const HelperError& error) {
    throw file.error(fmt::format("cannot be used: {}", error.what()));
  }
  scenario.network.platform = platform;
}

void Resolver::load_links(GraphLinks& links, const Setting& file) {
  auto& parsed = link_lists_[links.file];
  if (!parsed) {
    parsed = std::make_shared<LinkList>(
        parse_links(read_table(links.file, file), inputs_.path_of(links.file)));
  }
  links.list = {parsed};
}

}  // namespace crosspoint
