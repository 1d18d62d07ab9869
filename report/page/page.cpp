#include "report/page/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

#include "campaign/papers/shipped.hpp"
#include "campaign/results/comparison.hpp"
#include "report/prose/sentences.hpp"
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

/// The texts that the rows repeat, each with the number that stands for it.
using Vocabulary = std::map<std::string, std::size_t>;

json point_data(const PointResult& point, Vocabulary& vocabulary) {
  const auto word = [&](const std::string& text) {
    return vocabulary.try_emplace(text, vocabulary.size()).first->second;
  };
  json data{{"rows", json::array()},
            {"occupancy", json::array()},
            {"delays", json::array()},
            {"labels", {point.coordinates.case_name}}};
  for (const Value& value : point.coordinates.swept) {
    data["labels"].push_back(to_label(value));
  }
  for (const Row& row : point.rows) {
    if (names_a_limit(row.measure)) {
      continue;
    }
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
  json measures = json::array();
  for (const std::string& measure : distinct(results, &Row::measure)) {
    if (names_a_limit(measure)) {
      continue;
    }
    measures.push_back({{"name", measure},
                        {"unit", unit_of(measure, results)},
                        {"preference", preference(measure)}});
  }
  return measures;
}

/// The JSON that the page's scripts draw from. page/report.d.ts gives its shape.
std::string page_data(const Results& results, const Curves& curves) {
  // The points are written one by one, since a JSON tree of them all would take many times the
  // memory of its text.
  Vocabulary vocabulary;
  std::string points;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    if (!results.points[index].rows.empty()) {
      json point = point_data(results.points[index], vocabulary);
      point.update({{"x", curves.x[index]}, {"curve", curves.names[curves.curve_of[index]]}});
      points += (points.empty() ? "" : ",\n") + dump(point);
    }
  }
  std::vector<std::string> words(vocabulary.size());
  for (const auto& [text, number] : vocabulary) {
    words[number] = text;
  }
  std::vector<std::string> coordinates{"case"};
  coordinates.insert(coordinates.end(), results.swept_keys.begin(), results.swept_keys.end());
  const json study{{"coordinates", coordinates},
                   {"axis", curves.axis},
                   {"words", words},
                   {"measures", measure_data(results)},
                   {"chosen", matching_measures(results, results.measures)}};
  return fmt::format(R"({{"study":{},"points":[{}]}})", dump(study), points);
}

/// The page's files, with the scripts in the order in which they run.
const std::vector<ShippedFile>& page_files() {
  static const std::vector<ShippedFile> files{
#include "page.inc"
  };
  return files;
}

std::string files_ending_in(std::string_view ending) {
  std::string text;
  for (const ShippedFile& file : page_files()) {
    if (file.name.ends_with(ending)) {
      text += ending == ".js" ? fmt::format("<script>\n{}</script>\n", file.text) : file.text;
    }
  }
  return text;
}

std::string escaped(std::string text) {
  boost::replace_all(text, "&", "&amp;");
  boost::replace_all(text, "<", "&lt;");
  boost::replace_all(text, ">", "&gt;");
  return text;
}

std::string findings_markup(const Results& results, const Comparer& comparer) {
  std::string markup;
  for (const auto& [heading, sentences] : findings(results, comparer)) {
    markup += fmt::format("<h3>{}</h3>\n<ul>\n", heading);
    for (const std::string& sentence : sentences) {
      markup += fmt::format("<li>{}</li>\n", escaped(sentence));
    }
    markup += "</ul>\n";
  }
  return markup;
}

std::string scenario_text(const Provenance& given) {
  std::string text = given.text;
  for (const std::string& assignment : given.overrides) {
    text +=
        fmt::format("{}# --set {}\n", text.empty() || text.ends_with('\n') ? "" : "\n", assignment);
  }
  return text;
}

}  // namespace

std::string report_page(const Results& results) {
  const Comparer comparer(results);
  const std::string& title = results.title.empty() ? results.provenance.file_name : results.title;
  // Inside a script element only "<" can begin anything, and JSON has another spelling for it.
  const std::string data =
      boost::replace_all_copy(page_data(results, comparer.curves()), "<", "\\u003c");
  return fmt::format(fmt::runtime(files_ending_in(".html")),
                     fmt::arg("title", escaped(title.empty() ? "Crosspoint report" : title)),
                     fmt::arg("style", files_ending_in(".css")),
                     fmt::arg("findings", findings_markup(results, comparer)),
                     fmt::arg("scenario", escaped(scenario_text(results.provenance))),
                     fmt::arg("version", escaped(results.program_version)), fmt::arg("data", data),
                     fmt::arg("scripts", files_ending_in(".js")));
}

}  // namespace crosspoint
