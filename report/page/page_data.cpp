#include "report/page/page_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "campaign/results/comparison.hpp"
#include "campaign/results/saturation.hpp"
#include "campaign/results/scores.hpp"
#include "models/catalogue.hpp"
#include "report/prose/wording.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using nlohmann::json;

/// Fewer digits keep the page small; the results file has them all.
json shortened(const std::optional<double>& number, int digits) {
  return number ? json(std::isnormal(*number) ? rounded(*number, digits) : *number) : json();
}

std::string dump(const json& value) {
  return value.dump(-1, ' ', false, json::error_handler_t::replace);
}

/// The texts that the rows repeat, each with the number that stands for it.
using Vocabulary = std::map<std::string, std::size_t>;

json point_data(const PointResult& point, Vocabulary& vocabulary) {
  const auto word = [&](const std::string& text) {
    return vocabulary.try_emplace(text, vocabulary.size()).first->second;
  };
  json data{{"rows", json::array()},
            {"occupancy", json::array()},
            {"delays", json::array()},
            {"recommended", point.recommended},
            {"labels", {point.coordinates.case_name}}};
  for (const Value& value : point.coordinates.swept) {
    data["labels"].push_back(to_label(value));
  }
  for (const Row& row : point.rows) {
    if (names_a_limit(row.measure)) {
      continue;
    }
    data["rows"].push_back({word(row.measure), word(row.source), word(row.status),
                            word(verdict_of(row, point)), shortened(row.value, 6),
                            shortened(row.half_width, 3), shortened(row.error, 3)});
  }
  for (const auto& stage : point.profile.occupancy) {
    json& lengths = data["occupancy"].emplace_back(json::array());
    std::ranges::transform(stage, std::back_inserter(lengths),
                           [](float length) { return shortened(length, 3); });
  }
  for (const auto& [delay, share_above] : point.profile.delays) {
    data["delays"].push_back({shortened(delay, 4), shortened(share_above, 3)});
  }
  return data;
}

json measure_data(const Results& results) {
  json measures = json::array();
  for (const std::string& measure : distinct(results, &Row::measure)) {
    if (names_a_limit(measure)) {
      continue;
    }
    measures.push_back({{"name", measure},
                        {"words", measure_in_words(measure)},
                        {"unit", unit_of(measure, results)},
                        {"preference", preference(measure)}});
  }
  return measures;
}

json saturation_data(const Results& results, const Curves& curves) {
  json all = json::array();
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    if (const auto found = saturation_of(results, curves, curve)) {
      all.push_back({{"curve", curves.names[curve]},
                     {"from", found->estimate.value_or(found->last_steady.value_or(0))},
                     {"to", found->estimate.value_or(found->first_saturated)}});
    }
  }
  return all;
}

/// The user's own models, which a reader has asked for by bringing them.
std::vector<std::string> own_models(const Results& results) {
  std::vector<std::string> sources = distinct(results, &Row::source);
  std::erase_if(sources, [](const std::string& source) {
    return source == simulation_source ||
           std::ranges::count(all_models(), source, &Model::name) > 0;
  });
  return sources;
}

}  // namespace

std::string page_data(const Results& results, const Curves& curves) {
  // The points are written one by one, since a JSON tree of them all would take many times the
  // memory of its text.
  Vocabulary vocabulary;
  std::string points;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    if (!results.points[index].rows.empty()) {
      const auto [category, series] = curves.halves_of_name(index);
      json point = point_data(results.points[index], vocabulary);
      point.update({{"x", curves.x[index]},
                    {"curve", curves.names[curves.curve_of[index]]},
                    {"name", curves.point_name(index)},
                    {"category", category},
                    {"series", series}});
      points += (points.empty() ? "" : ",\n") + dump(point);
    }
  }
  std::vector<std::string> words(vocabulary.size());
  for (const auto& [text, number] : vocabulary) {
    words[number] = text;
  }
  std::vector<std::string> coordinates{"case"};
  coordinates.insert(coordinates.end(), results.swept_keys.begin(), results.swept_keys.end());
  const json study{
      {"coordinates", coordinates},
      {"coordinateWords",
       mapped(coordinates,
              [&](const std::string& key) { return key_in_words(key, results.swept_keys); })},
      {"axis", curves.axis},
      {"axisWords", curves.axis_name},
      {"saturation", saturation_data(results, curves)},
      {"ownModels", own_models(results)},
      {"words", words},
      {"measures", measure_data(results)},
      {"chosen", results.measures.empty() ? usual_measures(results)
                                          : matching_measures(results, results.measures)}};
  return fmt::format(R"({{"study":{},"points":[{}]}})", dump(study), points);
}

}  // namespace crosspoint
