#include "campaign/store/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <map>
#include <set>
#include <sstream>

#include "scenario/keys/keys.hpp"
#include "scenario/platform/platform.hpp"
#include "scenario/reading/resolver.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

bool varies(const Study& study, auto RunControl::*member) {
  return std::ranges::any_of(study.points, [&](const Point& point) {
    return point.scenario.run.*member != study.points.front().scenario.run.*member;
  });
}

std::string workload_lines(const std::string& description) {
  std::string kept;
  std::istringstream lines(description);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("traffic.mapping")) {
      continue;  // It is a choice of the architect, for the same addresses.
    }
    for (const char* start : {"processors.count", "processors.load", "processors.think",
                              "processors.program", "processors.tasks", "traffic.", "run.seed",
                              "network.request_size", "network.reply_size"}) {
      kept += line.starts_with(start) ? line : "";
    }
  }
  return kept;
}

/// A key's value as the user is shown it, and what it is compared by.
struct Entry {
  std::string shown = "the default";
  std::string meaning;
};
using Entries = std::map<std::string, Entry>;

/// The settings of a study's points. They need none of its input files, which may be gone.
class WrittenStudy {
 public:
  /// Throws InputError if the scenario does not parse.
  explicit WrittenStudy(const Provenance& given)
      : document_(read_document(given.text, given.file_name, given.overrides)) {
    for (const auto& [name, text] : given.input_files) {
      checksums_[name] = checksum(text);
    }
  }

  std::size_t points() const { return count_points(document_); }

  /// The keys that depart from their defaults. An input file means its contents, not its name.
  Entries entries(std::size_t point) const {
    Entries all;
    for (const Setting& setting : settings_at(document_, point)) {
      const Key& key = setting.key();
      Scenario alone;
      setting.apply(alone);
      all.erase(key.name);
      if (key.required || !key.field.is_default(alone)) {
        const std::string label = to_label(key.field.get(alone));
        const std::string shown = describe(key, alone).substr((key.name + " = ").size());
        all[key.name] = {shown, checksums_.contains(label) ? checksums_.at(label) : label};
      }
    }
    return all;
  }

 private:
  Document document_;
  std::map<std::string, std::string> checksums_;
};

struct KeyDifferences {
  std::vector<std::string> of_system;
  /// Keys of effort tell points apart only where a study varies them.
  std::vector<std::string> of_effort;

  auto size() const { return std::pair(of_system.size(), of_effort.size()); }
};

KeyDifferences compare(Entries there, Entries here) {
  static const std::set<std::string> effort{"run.budget", "run.precision", "run.replications",
                                            "run.tolerance"};
  for (const auto& [name, entry] : here) {
    there.try_emplace(name);
  }
  KeyDifferences found;
  for (const auto& [name, old] : there) {
    // An input file that has kept its name but not its contents is left to changed_files().
    if (const Entry& now = here[name]; old.meaning != now.meaning && old.shown != now.shown) {
      (effort.contains(name) ? found.of_effort : found.of_system)
          .push_back(fmt::format("{} is {} there and {} here", name, old.shown, now.shown));
    }
  }
  return found;
}

KeyDifferences from_nearest_point(const Results& stored, std::size_t index, const Study& study) {
  try {
    const WrittenStudy there(stored.provenance);
    const WrittenStudy here(study.provenance);
    if (there.points() != stored.points.size()) {
      return {};
    }
    Entries entries = there.entries(index);
    // A point may have kept more replications than its file's scenario asks for.
    if (const std::size_t kept = stored.points[index].replications; kept > 0) {
      const std::string text = std::to_string(kept);
      entries["run.replications"] = kept == RunControl().replications ? Entry{} : Entry{text, text};
    }
    KeyDifferences fewest = compare(entries, here.entries(0));
    for (std::size_t point = 1; point < here.points(); ++point) {
      if (auto found = compare(entries, here.entries(point)); found.size() < fewest.size()) {
        fewest = std::move(found);
      }
    }
    return fewest;
  } catch (const InputError& error) {
    return {{fmt::format("this version cannot read its scenario: {}", error.what())}};
  }
}

std::vector<std::string> changed_files(const Provenance& there, const Provenance& here) {
  std::vector<std::string> changes;
  for (const auto& [name, text] : there.input_files) {
    const auto now = here.input_files.find(name);
    // A file of predictions, whose name here begins with its option, is no part of a point.
    if (now != here.input_files.end() && now->second != text && !name.starts_with("--")) {
      changes.push_back(fmt::format("the file {} has changed", name));
    }
  }
  return changes;
}

}  // namespace

std::string checksum(const std::string& text) {
  constexpr std::uint64_t ecma_182_polynomial = 0x42F0E1EBA9EA3693;
  boost::crc_optimal<64, ecma_182_polynomial, 1> crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", crc.checksum());
}

std::vector<Identity> identify(const Study& study, EngineKind engine, std::size_t replications) {
  std::map<std::string, std::string> contents;
  for (const auto& [name, text] : study.provenance.input_files) {
    contents[name] = checksum(text);
  }
  const bool keeps_precision = varies(study, &RunControl::precision);
  const bool keeps_budget = varies(study, &RunControl::budget);
  const bool keeps_tolerance = varies(study, &RunControl::tolerance);
  std::vector<Identity> identities;
  for (const Point& point : study.points) {
    Scenario scenario = point.scenario;
    RunControl& run = scenario.run;
    run.replications = replications;
    run.precision = keeps_precision ? run.precision : RunControl().precision;
    run.budget = keeps_budget ? run.budget : RunControl().budget;
    run.tolerance = keeps_tolerance ? run.tolerance : RunControl().tolerance;
    scenario.traffic.files = mapped(scenario.traffic.report.files,
                                    [&](const std::string& name) { return contents[name]; });
    scenario.network.links.file = contents[scenario.network.links.file];
    scenario.network.platform_file = contents[scenario.network.platform_file];
    if (scenario.network.platform) {
      for (const std::string& profile : scenario.network.platform->profile_files) {
        scenario.network.platform_file += contents[profile];
      }
    }
    const std::string description = describe(scenario);
    // SimGrid draws other numbers. The other engines agree to the last digit.
    const bool other_digits = engine == EngineKind::simgrid && !scenario.network.platform;
    // A trace drops requests if processors.queue is given as 0, which describe() leaves out.
    const bool drops = keeps_refused_by_default(scenario) && !scenario.processors.retains();
    identities.push_back(
        {checksum(description + (other_digits ? "simgrid" : "") + (drops ? "drops" : "")),
         checksum(workload_lines(description))});
  }
  return identities;
}

std::vector<std::string> differences(const Results& stored, std::size_t index, const Study& study,
                                     EngineKind engine) {
  KeyDifferences keys = from_nearest_point(stored, index, study);
  std::vector<std::string> all = std::move(keys.of_system);
  std::ranges::move(changed_files(stored.provenance, study.provenance), std::back_inserter(all));
  const PointResult& point = stored.points[index];
  const bool by_simgrid = chosen_engine(engine, study.points[0].scenario) == EngineKind::simgrid;
  if (point.simulated() && (point.engine == "simgrid") != by_simgrid) {
    all.push_back(fmt::format("SimGrid is the engine only {}", by_simgrid ? "here" : "there"));
  }
  return all.empty() ? keys.of_effort : all;
}

}  // namespace crosspoint
