#include "campaign/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "campaign/search/search_request.hpp"
#include "scenario/reading/document.hpp"
#include "scenario/reading/resolver.hpp"
#include "sim/footprint.hpp"
#include "support/system/cancellation.hpp"
#include "support/text_file.hpp"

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

Point make_point(const Document& document, std::size_t index, Resolver& resolver) {
  const Settings settings = settings_at(document, index);
  const std::size_t case_number = index / count_combinations(document);
  Point point{{document.cases.empty() ? "" : document.cases[case_number].name},
              resolver.resolve(settings)};
  for (const Setting& setting : std::span(settings).last(document.sweeps.size())) {
    // A swept value names the point even where it has no effect on it.
    point.coordinates.swept.push_back(setting.own_spelling());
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

void check_effect(const Setting& setting, std::span<const Point> points) {
  const Condition& applies = setting.key().applies;
  if (std::ranges::none_of(points, applies.holds, &Point::scenario)) {
    throw setting.error(
        fmt::format("has no effect on any point; it applies only {} (`--set {}=` leaves a key out)",
                    applies.text, setting.key().name));
  }
}

void check_effects(const Document& document, std::span<const Point> points) {
  for (const Setting& setting : document.settings) {
    check_effect(setting, points);
  }
  for (const Sweep& sweep : document.sweeps) {
    check_effect(sweep.values.front(), points);
  }
  const std::size_t combinations = count_combinations(document);
  for (const Case& each : document.cases) {
    for (const Setting& setting : each.settings) {
      check_effect(setting, points.first(combinations));
    }
    points = points.subspan(combinations);
  }
}

}  // namespace

Study load_study(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse_study(file.empty() ? "" : read_text_file(file), file, overrides);
}

Study parse_study(const std::string& text, const std::filesystem::path& file,
                  const std::vector<std::string>& overrides, const Attachments& attachments) {
  Document document = read_document(text, file, overrides);
  document.attachments = attachments;
  Study study = make_study(document, file);
  study.provenance.text = text;
  study.provenance.overrides = overrides;
  return study;
}

Document read_document(const std::string& text, const std::filesystem::path& file,
                       const std::vector<std::string>& overrides) {
  Document document = parse_document(text, file);
  // Every command refuses a misspelt key of [search], though only a search reads them.
  for (const auto& [name, written] : document.search) {
    check_search_key(name, written.origin);
  }
  for (const std::string& assignment : overrides) {
    apply_override(document, assignment);
    check_search_key(std::string(trimmed(assignment.substr(0, assignment.find('=')))), {"--set"});
  }
  check_cases_against_sweeps(document);
  return document;
}

Study make_study(const Document& document, const std::filesystem::path& file) {
  Study study{.title = document.title, .measures = document.measures};
  for (const Sweep& sweep : document.sweeps) {
    study.swept_keys.push_back(sweep.key().name);
  }
  Resolver resolver(file, document.attachments);
  const std::size_t points = count_points(document);
  // The first and the last point reveal most faults, and a study that is too large, before all the
  // points fill the memory.
  const double at_first = memory_to_keep(make_point(document, 0, resolver).scenario);
  const double at_last = memory_to_keep(make_point(document, points - 1, resolver).scenario);
  check_memory(std::min(at_first, at_last) * static_cast<double>(points), usable_memory());
  study.points.reserve(points);
  for (std::size_t index = 0; index < points; ++index) {
    throw_if_cancelled();
    study.points.push_back(make_point(document, index, resolver));
  }
  check_effects(document, study.points);
  study.provenance = {.file_name = file.filename(), .input_files = resolver.input_files()};
  return study;
}

FileReport report_on_files(const Study& study) {
  FileReport all;
  for (const Point& point : study.points) {
    for (const auto part : {&FileReport::notices, &FileReport::warnings}) {
      for (const std::string& text : point.scenario.traffic.report.*part) {
        add_unique(all.*part, text);
      }
    }
  }
  return all;
}

std::size_t count_points(const Document& document) {
  return count_combinations(document) * std::max<std::size_t>(1, document.cases.size());
}

void check_memory(double needed, double usable) {
  if (needed > usable) {
    throw InputError(fmt::format(
        "the study needs about {} of memory, and there are {}; take fewer points, replications, "
        "processors or measures under [observe]",
        as_size(needed), as_size(usable)));
  }
}

Settings settings_at(const Document& document, std::size_t point) {
  const std::size_t combinations = count_combinations(document);
  Settings settings = document.settings;
  if (!document.cases.empty()) {
    std::ranges::copy(document.cases[point / combinations].settings, std::back_inserter(settings));
  }
  // The last sweep varies fastest.
  for (std::size_t stride = combinations; const Sweep& sweep : document.sweeps) {
    stride /= sweep.values.size();
    settings.push_back(sweep.values[point / stride % sweep.values.size()]);
  }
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

}  // namespace crosspoint
