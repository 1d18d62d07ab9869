#include "campaign/store/differences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "campaign/store/identity.hpp"

namespace crosspoint {
namespace {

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
