#include "report/page/page_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "campaign/results/comparison.hpp"
#include "report/prose/wording.hpp"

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

/// Numbers the texts that the rows repeat.
class Vocabulary {
 public:
  std::size_t operator()(const std::string& text) {
    const auto [entry, is_new] = numbers_.try_emplace(text, texts_.size());
    if (is_new) {
      texts_.push_back(text);
    }
    return entry->second;
  }
  const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::string> texts_;
};

json point_data(const PointResult& point, Vocabulary& word) {
  json data{{"rows", json::array()},
            {"occupancy", json::array()},
            {"delays", json::array()},
            {"labels", {point.coordinates.case_name}}};
  for (const Value& value : point.coordinates.swept) {
    data["labels"].push_back(to_label(value));
  }
  for (const Row& row : point.rows) {
    data["rows"].push_back({word(row.measure), word(row.source), word(row.status),
                            word(row.verdict), shortened(row.value, 6),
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
  const auto asynchronous =
      static_cast<std::size_t>(std::ranges::count(results.points, false, &PointResult::clocked));
  const auto clocked =
      static_cast<std::size_t>(std::ranges::count_if(results.points, [](const PointResult& point) {
        return point.clocked && !point.rows.empty();
      }));
  json measures = json::array();
  for (const std::string& measure : distinct(results, &Row::measure)) {
    measures.push_back({{"name", measure},
                        {"unit", unit_of(measure, clocked, asynchronous)},
                        {"preference", preference(measure)}});
  }
  return measures;
}

}  // namespace

std::string page_data(const Results& results, const Curves& curves) {
  // The points are written one by one, since a JSON tree of them all would take many times the
  // memory of its text.
  Vocabulary word;
  std::string points;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    if (!results.points[index].rows.empty()) {
      json point = point_data(results.points[index], word);
      point.update({{"x", curves.x[index]}, {"curve", curves.names[curves.curve_of[index]]}});
      points += (points.empty() ? "" : ",\n") + dump(point);
    }
  }
  std::vector<std::string> coordinates{"case"};
  coordinates.insert(coordinates.end(), results.swept_keys.begin(), results.swept_keys.end());
  const json study{{"coordinates", coordinates},
                   {"axis", curves.axis},
                   {"words", word.texts()},
                   {"measures", measure_data(results)},
                   {"chosen", matching_measures(results, results.measures)}};
  return fmt::format(R"({{"study":{},"points":[{}]}})", dump(study), points);
}

}  // namespace crosspoint
