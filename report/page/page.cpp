#include "report/page/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "campaign/papers/shipped.hpp"
#include "campaign/results/comparison.hpp"
#include "report/markup.hpp"
#include "report/page/page_data.hpp"
#include "report/picture/picture.hpp"
#include "report/prose/scoreboard.hpp"
#include "report/prose/sentences.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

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

std::string tagged(std::string_view tag, const std::vector<std::string>& texts) {
  std::string markup;
  for (const std::string& text : texts) {
    markup += fmt::format("<{0}>{1}</{0}>\n", tag, escaped(text));
  }
  return markup;
}

std::string findings_markup(const Results& results, const Comparer& comparer) {
  std::string markup;
  for (const auto& [heading, sentences] : findings(results, comparer)) {
    markup += fmt::format("<h3>{}</h3>\n<ul>\n{}</ul>\n", heading, tagged("li", sentences));
  }
  return markup;
}

std::string caveats_markup(const Results& results, const Comparer& comparer) {
  std::vector<std::string> all = unranked_sentences(results, comparer);
  std::ranges::move(caveats(results), std::back_inserter(all));
  return all.empty() ? "" : fmt::format("<ul id=\"caveats\">\n{}</ul>\n", tagged("li", all));
}

std::string scoreboard_markup(const std::vector<TextColumn>& columns) {
  std::string rows = "<tr>" + tagged("th", mapped(columns, &TextColumn::header)) + "</tr>\n";
  for (std::size_t row = 0; row < columns.front().cells.size(); ++row) {
    rows += "<tr>" +
            tagged("td",
                   mapped(columns, [row](const TextColumn& column) { return column.cells[row]; })) +
            "</tr>\n";
  }
  return fmt::format(
      "<section id=\"scoreboard\">\n<h2>Models</h2>\n<div "
      "class=\"scrolls\"><table>\n{}</table></div>\n"
      "<p class=\"note\">A star marks a model that is recommended at some point, by its record on "
      "other systems. "
      "Where a model and the simulation both saturate, the model was right.</p>\n</section>\n",
      rows);
}

/// A picture of the last finished point of each curve, of which the scripts show one at a time.
std::string pictures_markup(const Results& results, const Curves& curves, const Study* study) {
  constexpr std::size_t most_pictures = 8;
  const auto is_done = [&](std::size_t point) { return !results.points[point].rows.empty(); };
  std::string markup;
  for (std::size_t curve = 0; curve < std::min(curves.points.size(), most_pictures); ++curve) {
    const auto& points = curves.points[curve];
    const auto last = std::ranges::find_if(points.rbegin(), points.rend(), is_done);
    try {
      markup += last == points.rend()
                    ? ""
                    : "<div class=\"picture\">" + picture_of(results, *last, study) + "</div>\n";
    } catch (const std::runtime_error& error) {
      return tagged("p", {std::string("The network cannot be drawn from the stored scenario: ") +
                          error.what()});
    }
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

std::string report_page(const Results& results, const Study* study) {
  const Comparer comparer(results);
  const Curves& curves = comparer.curves();
  const std::string& title = results.title.empty() ? results.provenance.file_name : results.title;
  const std::vector<Score> scores = scores_of(results, curves, deciding_measures(results));
  std::vector<std::string> opening = answer(results, comparer);
  if (!scores.empty()) {
    opening.push_back(best_model_sentence(results, curves, scores));
  }
  // Inside a script element only "<" can begin anything, and JSON has another spelling for it.
  const std::string data = boost::replace_all_copy(page_data(results, curves), "<", "\\u003c");
  return fmt::format(
      fmt::runtime(files_ending_in(".html")),
      fmt::arg("title", escaped(title.empty() ? "Crosspoint report" : title)),
      fmt::arg("style", files_ending_in(".css")), fmt::arg("answer", tagged("p", opening)),
      fmt::arg("caveats", caveats_markup(results, comparer)),
      fmt::arg("scoreboard",
               scores.empty() ? "" : scoreboard_markup(scoreboard(results, curves, scores))),
      fmt::arg("pictures", pictures_markup(results, curves, study)),
      fmt::arg("findings", findings_markup(results, comparer)),
      fmt::arg("scenario", escaped(scenario_text(results.provenance))),
      fmt::arg("version", escaped(results.program_version)), fmt::arg("data", data),
      fmt::arg("scripts", files_ending_in(".js")));
}

}  // namespace crosspoint
