#include "campaign/papers/published.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "scenario/reading/document.hpp"
#include "scenario/reading/fields.hpp"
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

/// What one unit in the last digit of a printed number is worth: 0.01 for "0.27".
double last_digit_unit(std::string_view number) {
  const std::size_t point = number.find('.');
  return point == std::string_view::npos
             ? 1
             : std::pow(0.1, static_cast<double>(number.size() - point - 1));
}

/// The nested tables that describe a figure, from the outermost in. Where several give a field, the
/// innermost counts.
class FigureTables {
 public:
  FigureTables with(const Value& table) const {
    static const std::vector<std::string> known{
        "citation",  "figure", "where",   "name",  "columns",       "rows",    "printed",
        "corrected", "ours",   "example", "set",   "model",         "measure", "simulated_measure",
        "times",     "per",    "against", "scale", "of_simulation", "margin",  "mark",
        "reason"};
    if (table.table() == nullptr) {
      throw InputError(to_toml(table) + " is not a table");
    }
    for (const Value::Entry& entry : *table.table()) {
      check_field_name(entry.name, known, "a figure");
    }
    FigureTables deeper = *this;
    deeper.tables_.push_back(table);
    return deeper;
  }

  template <class T>
  T get(const char* field, const Domain<T>& domain, T fallback = {}) const {
    for (const Value& table : tables_) {
      fallback = read_field(field, table.find(field), domain).value_or(fallback);
    }
    return fallback;
  }
  std::string text(const char* field, const std::string& fallback = "") const {
    const auto read = [](const Value& value) {
      return value.text() != nullptr ? std::optional(*value.text()) : std::nullopt;
    };
    return get(field, Domain<std::string>{"text", read}, fallback);
  }
  Value::List list(const char* field) const {
    return get(field, list_of(anything(""), SIZE_MAX, "a list"));
  }

  /// The texts that all the tables give for a field, the outermost first.
  std::vector<std::string> collected(const char* field) const {
    std::vector<std::string> all;
    for (const Value& table : tables_) {
      if (const auto items =
              read_field(field, table.find(field), one_or_each(texts("text"), "item"))) {
        all.insert(all.end(), items->begin(), items->end());
      }
    }
    return all;
  }

 private:
  std::vector<Value> tables_;
};

Recipe recipe_of(const FigureTables& tables) {
  return {.example = tables.text("example"),
          .overrides = tables.collected("set"),
          .model = tables.text("model"),
          .measure = tables.text("measure"),
          .simulated_measure = tables.text("simulated_measure", tables.text("measure")),
          .times = tables.text("times"),
          .per = tables.text("per")};
}

PublishedFigure figure_of(const FigureTables& tables) {
  PublishedFigure figure{.citation = tables.text("citation"),
                         .where = tables.text("where"),
                         .name = fmt::to_string(fmt::join(tables.collected("name"), ", ")),
                         .printed = tables.text("printed"),
                         .corrected = tables.text("corrected"),
                         .ours = tables.text("ours"),
                         .recipe = recipe_of(tables),
                         .scale = tables.get("scale", numbers(-1e9, 1e9), 1.0),
                         .of_simulation = tables.get("of_simulation", flags()),
                         .margin = tables.get("margin", numbers(0, 1e9)),
                         .expected = tables.get("mark", marks()),
                         .reason = tables.text("reason")};
  if (const Value against = tables.get("against", anything("a table"));
      against.table() != nullptr) {
    figure.baseline = recipe_of(tables.with(against));
  } else {
    figure.against_simulation = tables.get("against", only_simulation());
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

void add_figures(const FigureTables& table, std::vector<PublishedFigure>& figures) {
  const Value::List columns = table.list("columns");
  const Value::List rows = table.list("rows");
  if (rows.empty()) {
    figures.push_back(figure_of(table));
  }
  for (const Value& row : rows) {
    const FigureTables outer = table.with(row);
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
  const double unit = last_digit_unit(text);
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
         last_digit_unit(number) / 2 + 2 * std::hypot(half_width, own_width);
}

std::vector<PublishedFigure> parse_figures(std::string_view text, const std::string& file_name) {
  const Value root = parse_table(text, file_name);
  try {
    const FigureTables file = FigureTables().with(root);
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
