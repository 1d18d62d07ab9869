#include "report/page/page.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "campaign/papers/shipped.hpp"
#include "report/page/page_data.hpp"
#include "report/prose/findings.hpp"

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
