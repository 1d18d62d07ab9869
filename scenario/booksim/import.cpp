#include "scenario/booksim/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "scenario/booksim/translation.hpp"
#include "scenario/reading/resolver.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using booksim::Configuration;
using booksim::Line;

std::string sources_of(const Line& line, const Configuration& configuration) {
  const auto quote = [&](const std::string& name) { return configuration.quote(name); };
  return fmt::format("{}", fmt::join(mapped(line.sources, quote), ", "));
}

/// Holds the lines to the limits of their keys. An error begins with the parameters behind the key.
void check_scenario(const std::vector<Line>& lines, const Configuration& configuration) {
  Settings settings;
  for (const Line& line : lines) {
    const Origin origin =
        line.sources.empty()
            ? Origin{}
            : Origin{fmt::format("{}: {} cannot be imported",
                                 configuration.origin_of(line.sources.front()).text(),
                                 sources_of(line, configuration))};
    settings.emplace_back(*find_key(line.key), line.value, origin);
  }
  Resolver().resolve(settings);
}

/// A comment in TOML is one line of valid UTF-8, which a file's name or its values need not be.
std::string comment(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return "# " + text + "\n";
}

/// The same in lines of about 100 columns.
std::string paragraph(std::string_view text) {
  constexpr std::size_t width = 98;
  const std::size_t cut = text.size() > width ? text.rfind(' ', width) : std::string_view::npos;
  return comment(std::string(text.substr(0, cut))) +
         (cut == std::string_view::npos ? "" : paragraph(text.substr(cut + 1)));
}

/// A list of links gets a line for each.
std::string assignment(const std::string& name, const Value& value, const std::string& remark) {
  constexpr std::size_t comment_column = 32;
  const bool is_long = name == "links";
  const std::string start = name + " = " + (is_long ? "[" : to_toml(value));
  const std::string head = remark.empty()
                               ? start + "\n"
                               : fmt::format("{:<{}} {}", start, comment_column, comment(remark));
  return is_long
             ? fmt::format("{}  {},\n]\n", head, fmt::join(mapped(*value.list(), to_toml), ",\n  "))
             : head;
}

std::string section(const std::string& name, const std::vector<Line>& lines,
                    const Configuration& configuration) {
  std::string text;
  for (const Line& line : lines) {
    if (line.key.starts_with(name + ".")) {
      const std::string sources = sources_of(line, configuration);
      const char* const comma = sources.empty() || line.remark.empty() ? "" : ", ";
      text += fmt::format(
          "{}{}", line.is_advice ? "# " : "",
          assignment(line.key.substr(name.size() + 1), line.value, sources + comma + line.remark));
    }
  }
  return text.empty() ? "" : fmt::format("\n[{}]\n{}", name, text);
}

}  // namespace

Imported import_booksim(std::string_view text, const std::string& file,
                        const std::vector<std::string>& overrides) {
  Configuration configuration(text, file, overrides);
  const std::vector<Line> lines = booksim::translate(configuration);
  configuration.throw_refusals();
  check_scenario(lines, configuration);
  Imported imported{.warnings = configuration.warnings()};
  imported.scenario =
      comment("From the BookSim configuration " + std::filesystem::path(file).filename().string()) +
      comment("delay is BookSim's packet latency, and flit_throughput its accepted flit rate.");
  for (const std::string& warning : imported.warnings) {
    imported.scenario += paragraph("Warning: " + warning);
  }
  for (const char* name : {"network", "processors", "traffic", "run"}) {
    imported.scenario += section(name, lines, configuration);
  }
  return imported;
}

}  // namespace crosspoint
