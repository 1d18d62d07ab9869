#include "crosspoint/campaign/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "crosspoint/scenario/document.hpp"
#include "crosspoint/scenario/resolver.hpp"
#include "crosspoint/scenario/text_file.hpp"

namespace crosspoint {
namespace {

std::size_t count_combinations(const Document& document) {
  std::size_t combinations = 1;
  for (const Sweep& sweep : document.sweeps) {
    combinations *= sweep.values.size();
    if (combinations * std::max<std::size_t>(1, document.cases.size()) > most_points) {
      throw InputError(sweep.values.front().origin(),
                       fmt::format("the sweep over {} takes the study past {} points",
                                   sweep.key().name, most_points));
    }
  }
  return combinations;
}

/// One value of each sweep, the last sweep varying fastest.
Settings combination(const std::vector<Sweep>& sweeps, std::size_t number) {
  Settings chosen;
  for (std::size_t i = sweeps.size(); i-- > 0;) {
    chosen.insert(chosen.begin(), sweeps[i].values[number % sweeps[i].values.size()]);
    number /= sweeps[i].values.size();
  }
  return chosen;
}

Point make_point(const Document& document, std::size_t index, Resolver& resolver) {
  const std::size_t combinations = count_combinations(document);
  const Settings swept = combination(document.sweeps, index % combinations);
  Point point{{document.cases.empty() ? "" : document.cases[index / combinations].name},
              resolver.resolve(settings_at(document, index))};
  for (const Setting& setting : swept) {
    // In the key's own spelling, and also where it has no effect on this point.
    Scenario alone;
    setting.apply(alone);
    point.coordinates.swept.push_back(setting.key().field.get(alone));
  }
  return point;
}

void check_cases_against_sweeps(const Document& document) {
  for (const Case& each : document.cases) {
    for (const Setting& setting : each.settings) {
      const auto same_key = [&](const Sweep& sweep) { return &sweep.key() == &setting.key(); };
      if (std::ranges::any_of(document.sweeps, same_key)) {
        throw setting.error(
            "clashes with the sweep over that key; give it in the cases or in "
            "[sweep], not in both");
      }
    }
  }
}

/// `case_name` narrows the points that the setting is for.
void check_effect(const Setting& setting, const std::vector<Point>& points,
                  const std::string& case_name = "") {
  const Condition& applies = setting.key().applies;
  if (std::ranges::none_of(points, [&](const Point& point) {
        return (case_name.empty() || point.coordinates.case_name == case_name) &&
               applies.holds(point.scenario);
      })) {
    throw setting.error(
        fmt::format("has no effect on any point; it applies only {} (`--set {}=` leaves a key out)",
                    applies.text, setting.key().name));
  }
}

void check_effects(const Document& document, const std::vector<Point>& points) {
  for (const Setting& setting : document.settings) {
    check_effect(setting, points);
  }
  for (const Sweep& sweep : document.sweeps) {
    check_effect(sweep.values.front(), points);
  }
  for (const Case& each : document.cases) {
    for (const Setting& setting : each.settings) {
      check_effect(setting, points, each.name);
    }
  }
}

}  // namespace

Study load_study(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse_study(file.empty() ? "" : read_text_file(file), file, overrides);
}

Study parse_study(const std::string& text, const std::filesystem::path& file,
                  const std::vector<std::string>& overrides) {
  Study study = make_study(read_document(text, file, overrides), file);
  study.provenance.text = text;
  study.provenance.overrides = overrides;
  return study;
}

Document read_document(const std::string& text, const std::filesystem::path& file,
                       const std::vector<std::string>& overrides) {
  Document document = parse_document(text, file);
  for (const std::string& assignment : overrides) {
    apply_override(document, assignment);
  }
  check_cases_against_sweeps(document);
  return document;
}

Study make_study(const Document& document, const std::filesystem::path& file) {
  Study study{.title = document.title, .measures = document.measures};
  for (const Sweep& sweep : document.sweeps) {
    study.swept_keys.push_back(sweep.key().name);
  }
  Resolver resolver(file);
  const std::size_t points =
      count_combinations(document) * std::max<std::size_t>(1, document.cases.size());
  study.points.reserve(points);
  for (std::size_t index = 0; index < points; ++index) {
    study.points.push_back(make_point(document, index, resolver));
  }
  check_effects(document, study.points);
  study.provenance = {.file_name = file.filename(), .input_files = resolver.input_files()};
  return study;
}

Settings settings_at(const Document& document, std::size_t point) {
  const std::size_t combinations = count_combinations(document);
  Settings settings = document.settings;
  if (!document.cases.empty()) {
    std::ranges::copy(document.cases[point / combinations].settings, std::back_inserter(settings));
  }
  std::ranges::move(combination(document.sweeps, point % combinations),
                    std::back_inserter(settings));
  return settings;
}

std::string name_point(const Coordinates& coordinates, const std::vector<std::string>& swept_keys) {
  std::vector<std::string> parts;
  if (!coordinates.case_name.empty()) {
    parts.push_back(coordinates.case_name);
  }
  for (std::size_t i = 0; i < swept_keys.size(); ++i) {
    parts.push_back(fmt::format("{} = {}", swept_keys[i], to_label(coordinates.swept[i])));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string describe_point(std::size_t index, const Coordinates& coordinates,
                           const std::vector<std::string>& swept_keys) {
  const std::string name = name_point(coordinates, swept_keys);
  return name.empty() ? fmt::format("point {}", index) : fmt::format("point {} ({})", index, name);
}

}  // namespace crosspoint
