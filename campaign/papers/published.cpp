#include "campaign/papers/published.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "scenario/keys/domains.hpp"
#include "scenario/reading/document.hpp"
#include "scenario/scenario.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {
namespace {

Domain<Mark> marks() {
  return one_of<Mark>({{"reproduced", Mark::reproduced},
                       {"misprinted", Mark::misprinted},
                       {"not reproduced", Mark::not_reproduced},
                       {"fitted", Mark::fitted},
                       {"undecided", Mark::undecided}});
}

Domain<bool> only_simulation() {
  return {"a table, or \"simulation\"", [](const Value& value) {
            const bool named = value.text() != nullptr && *value.text() == "simulation";
            return named ? std::optional(true) : std::nullopt;
          }};
}

double number_in(std::string_view text) {
  const auto number = parse_number(text);
  if (!number) {
    throw InputError(fmt::format("the figure {} is not a number", text));
  }
  return *number;
}

/// The value of the last digit.
double unit_of(std::string_view number) {
  const std::size_t point = number.find('.');
  return point == std::string_view::npos
             ? 1
             : std::pow(0.1, static_cast<double>(number.size() - point - 1));
}

/// The tables that describe a figure, from the outermost in. The innermost to give a field counts.
class Layers {
 public:
  Layers with(const Value& table) const {
    static const std::vector<std::string> known{
        "citation",  "figure", "where",   "name",  "columns",       "rows",    "printed",
        "corrected", "ours",   "example", "set",   "model",         "measure", "simulated_measure",
        "times",     "per",    "against", "scale", "of_simulation", "margin",  "mark",
        "reason"};
    if (table.table() == nullptr) {
      throw InputError(to_toml(table) + " is not a table");
    }
    for (const Value::Entry& entry : *table.table()) {
      if (std::ranges::count(known, entry.name) == 0) {
        throw InputError(
            fmt::format("unknown field {}; a figure takes {}", entry.name, alternatives(known)));
      }
    }
    Layers deeper = *this;
    deeper.tables_.push_back(table);
    return deeper;
  }

  template <class T>
  T get(const char* field, const Domain<T>& domain, T standard = {}) const {
    for (const Value& table : tables_) {
      if (const Value* value = table.find(field)) {
        standard = read(field, *value, domain);
      }
    }
    return standard;
  }
  std::string text(const char* field, const std::string& standard = "") const {
    return get(field,
               Domain<std::string>{"text",
                                   [](const Value& value) {
                                     return value.text() != nullptr ? std::optional(*value.text())
                                                                    : std::nullopt;
                                   }},
               standard);
  }
  Value::List list(const char* field) const {
    return get(field, list_of(anything(""), SIZE_MAX, "a list"));
  }

  /// What all the tables give, in order.
  std::vector<std::string> collected(const char* field) const {
    std::vector<std::string> all;
    for (const Value& table : tables_) {
      if (const Value* value = table.find(field)) {
        std::ranges::move(read(field, *value, one_or_each(texts("text"), "item")),
                          std::back_inserter(all));
      }
    }
    return all;
  }

 private:
  template <class T>
  static T read(const char* field, const Value& value, const Domain<T>& domain) {
    const auto meaning = domain.read(value);
    if (!meaning) {
      throw InputError(fmt::format("{} = {} is not allowed; it takes {}", field, to_toml(value),
                                   domain.allowed));
    }
    return *meaning;
  }

  std::vector<Value> tables_;
};

Recipe recipe_of(const Layers& layers) {
  return {layers.text("example"),
          layers.collected("set"),
          layers.text("model"),
          layers.text("measure"),
          layers.text("simulated_measure", layers.text("measure")),
          layers.text("times"),
          layers.text("per")};
}

PublishedFigure figure_of(const Layers& layers) {
  PublishedFigure figure{.citation = layers.text("citation"),
                         .where = layers.text("where"),
                         .name = fmt::to_string(fmt::join(layers.collected("name"), ", ")),
                         .printed = layers.text("printed"),
                         .corrected = layers.text("corrected"),
                         .ours = layers.text("ours"),
                         .recipe = recipe_of(layers),
                         .scale = layers.get("scale", numbers(-1e9, 1e9), 1.0),
                         .of_simulation = layers.get("of_simulation", flags()),
                         .margin = layers.get("margin", numbers(0, 1e9)),
                         .expected = layers.get("mark", marks()),
                         .reason = layers.text("reason")};
  if (const Value against = layers.get("against", anything("a table"));
      against.table() != nullptr) {
    figure.baseline = recipe_of(layers.with(against));
  } else {
    figure.against_simulation = layers.get("against", only_simulation());
  }
  // These throw for a text that is no number, before any work is done.
  figure.is_ours(0, 0);
  if (figure.expected != Mark::undecided) {
    figure.agrees(figure.printed, 0, 0);
  }
  if (figure.reason.empty() && (figure.expected != Mark::reproduced || figure.margin > 0)) {
    throw InputError(
        fmt::format("{}, {}: a mark or a margin needs a reason", figure.where, figure.name));
  }
  return figure;
}

void add_figures(const Layers& table, std::vector<PublishedFigure>& figures) {
  const Value::List columns = table.list("columns");
  const Value::List rows = table.list("rows");
  if (rows.empty()) {
    figures.push_back(figure_of(table));
  }
  for (const Value& row : rows) {
    const Layers outer = table.with(row);
    if (columns.empty()) {
      figures.push_back(figure_of(outer));
      continue;
    }
    const Value::List cells = outer.list("printed");
    if (cells.size() != columns.size()) {
      throw InputError(to_toml(row) + " does not print one figure per column");
    }
    Value heading = row;
    std::erase_if(std::get<Value::Table>(heading.data),
                  [](const Value::Entry& entry) { return entry.name == "printed"; });
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const Value& cell = cells[column];
      figures.push_back(figure_of(
          table.with(heading)
              .with(columns[column])
              .with(cell.table() != nullptr ? cell : Value{Value::Table{{"printed", cell}}})));
    }
  }
}

}  // namespace

std::string to_string(Mark mark) {
  return to_label(marks().write(mark));
}

bool PublishedFigure::agrees(const std::string& text, double value, double half_width) const {
  const double slack = margin + half_width;
  if (text.starts_with('<') || text.starts_with('>')) {
    const double excess = value - number_in(text.substr(1));
    return (text.front() == '<' ? excess : -excess) < slack;
  }
  if (const std::size_t to = text.find(" to "); to != std::string::npos) {
    const double high = number_in(text.substr(to + 4));
    return value >= number_in(text.substr(0, to)) - slack && value <= high + slack;
  }
  if (constexpr std::string_view about = "about "; text.starts_with(about)) {
    const double round = number_in(text.substr(about.size()));
    return std::abs(value - round) <= RunControl{}.tolerance * std::abs(round) + slack;
  }
  // The papers often cut decimals off. Nobody writes 1 for 1.9, so a whole number must be rounded.
  const double unit = unit_of(text);
  const double excess = value - number_in(text);
  return excess >= -unit / 2 - slack && excess < (unit < 1 ? unit : unit / 2) + slack;
}

bool PublishedFigure::is_ours(double value, double half_width) const {
  if (ours.empty()) {
    return true;
  }
  constexpr std::string_view sign = " ± ";
  const std::size_t split = ours.find(sign);
  const std::string number = ours.substr(0, split);
  const double own_width =
      split == std::string::npos ? 0 : number_in(ours.substr(split + sign.size()));
  // One 95% interval in twenty misses, so this allows twice the combined half-width.
  return std::abs(value - number_in(number)) <=
         unit_of(number) / 2 + 2 * std::hypot(half_width, own_width);
}

std::vector<PublishedFigure> parse_figures(std::string_view text, const std::string& file_name) {
  const Value root = parse_table(text, file_name);
  try {
    const Layers file = Layers().with(root);
    std::vector<PublishedFigure> figures;
    for (const Value& table : file.list("figure")) {
      add_figures(file.with(table), figures);
    }
    if (figures.empty()) {
      throw InputError("it has no [[figure]]");
    }
    return figures;
  } catch (const InputError& error) {
    throw InputError({file_name}, error.what());
  }
}

}  // namespace crosspoint
