#include "campaign/predictions/predictions_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/names.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {
namespace {

using Cells = std::vector<std::string>;

/// One model's values, by describe() of the scenario, which is all that a model gets to see.
using Answers = std::map<std::string, Measurements>;

std::optional<std::size_t> column_named(const Cells& header, const std::string& name) {
  const auto found =
      std::ranges::find_if(header, [&](const std::string& cell) { return same_name(cell, name); });
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

/// The value in a cell, as the key itself would spell it.
Value swept_value_in(const std::string& cell, const Key& key, const Origin& origin) {
  Value value = parse_value(cell, origin);
  if (const auto number = Spreadsheet::number(cell)) {
    value.data = rounded(*number, 14);
  } else if (same_name(cell, "true") || same_name(cell, "false")) {
    value.data = same_name(cell, "true");
  }
  return Setting(key, value, origin).own_spelling();
}

/// The name of a point. Its reals are rounded, since numeric tools write the third step of 0.1 as
/// 0.30000000000000004.
std::string name_of(Coordinates place, const Study& study) {
  for (Value& value : place.swept) {
    if (auto* real = std::get_if<double>(&value.data)) {
      *real = rounded(*real, 12);
    }
  }
  return name_point(place, study.swept_keys);
}

/// Finds the point of a study that a row of a table names by its case and its swept values.
class PointFinder {
 public:
  /// Throws InputError if `header` lacks a column that tells points apart. A key may go by the last
  /// part of its name. `study` must outlive the finder.
  PointFinder(const Study& study, const Cells& header, const Origin& origin)
      : study_(&study), case_column_(column_named(header, "case")) {
    const Coordinates& first = study.points.front().coordinates;
    const auto require = [&](bool present, const std::string& name, const auto& part_of) {
      if (!present && std::ranges::any_of(study.points, [&](const Point& point) {
            return part_of(point.coordinates) != part_of(first);
          })) {
        throw InputError(
            origin, fmt::format("the header needs a column {}, in which the points differ", name));
      }
    };
    require(case_column_.has_value(), "case", std::mem_fn(&Coordinates::case_name));
    for (std::size_t key = 0; key < study.swept_keys.size(); ++key) {
      const std::string& name = study.swept_keys[key];
      const auto column = column_named(header, name);
      key_columns_.push_back(column ? column
                                    : column_named(header, short_key(name, study.swept_keys)));
      require(key_columns_.back().has_value(), name,
              [key](const Coordinates& place) { return place.swept[key]; });
    }
    for (const Point& point : study.points) {
      by_name_.emplace(name_of(point.coordinates, study), &point);
    }
  }

  bool reads(std::size_t column) const {
    return case_column_ == column || std::ranges::count(key_columns_, std::optional(column)) > 0;
  }

  /// `cells` are as many as the header's. Throws InputError if there is no such point.
  const Point& find(const Cells& cells, const Origin& origin) const {
    Coordinates place = study_->points.front().coordinates;
    if (case_column_) {
      place.case_name = cells[*case_column_];
    }
    for (std::size_t key = 0; key < key_columns_.size(); ++key) {
      if (const auto column = key_columns_[key]) {
        place.swept[key] =
            swept_value_in(cells[*column], *find_key(study_->swept_keys[key]), origin);
      }
    }
    const auto found = by_name_.find(name_of(place, *study_));
    if (found == by_name_.end()) {
      throw InputError(origin,
                       fmt::format("the study has no point with {}", name_of(place, *study_)));
    }
    return *found->second;
  }

 private:
  const Study* study_;
  std::optional<std::size_t> case_column_;
  std::vector<std::optional<std::size_t>> key_columns_;  ///< One per swept key.
  std::map<std::string, const Point*> by_name_;
};

/// The measure that a cell names, in the usual spelling. A label in brackets keeps its case.
std::string measure_name(const std::string& cell) {
  const std::size_t label = std::min(cell.find('['), cell.size());
  return folded(cell.substr(0, label), '_') + cell.substr(label);
}

Measure measure_in(const std::string& cell, const Origin& origin) {
  check_measure_name(measure_name(cell), origin);
  try {
    return measure_named(measure_name(cell));
  } catch (const InputError& error) {
    throw InputError(origin, error.what());
  }
}

/// The header is the first row that names a measure. Any rows before it are a title.
Spreadsheet::Row find_header(Spreadsheet& sheet, const std::string& file) {
  while (const auto row = sheet.next_row()) {
    const auto names_values = [](const std::string& cell) {
      return same_name(cell, "measure") || quantity_named(measure_name(cell)) != nullptr;
    };
    if (std::ranges::any_of(row->cells, names_values)) {
      return *row;
    }
  }
  throw InputError({file},
                   "no header names a measure, such as throughput or delay; `crosspoint list "
                   "measures` shows them all");
}

class PredictionsParser {
 public:
  PredictionsParser(std::string_view text, const std::filesystem::path& file, const Study& study)
      : file_(file),
        sheet_(text),
        header_(find_header(sheet_, file)),
        points_(study, header_.cells, {file, header_.line}) {
    for (std::size_t column = 0; column < header_.cells.size(); ++column) {
      read_heading(column);
    }
    if (named_.contains("measure") != named_.contains("value")) {
      throw InputError({file, header_.line}, "the columns measure and value go together");
    }
  }

  std::map<std::string, Answers> parse() {
    while (auto row = sheet_.next_row()) {
      add_row(std::move(row->cells), {file_, row->line});
    }
    if (by_source_.empty()) {
      throw InputError({file_}, "the file holds no prediction");
    }
    return std::move(by_source_);
  }

 private:
  void read_heading(std::size_t column) {
    // These are a column of row labels, and the columns of our own CSV that hold no prediction.
    static const Cells ignored{
        "", "point", "status", "half-width", "error", "error-half-width", "verdict"};
    const std::string name = folded(header_.cells[column]);
    if (points_.reads(column) || std::ranges::count(ignored, name) > 0) {
      return;
    }
    const Origin origin{file_, header_.line};
    if (name == "source" || name == "measure" || name == "value") {
      if (!named_.emplace(name, column).second) {
        throw InputError(origin, "there are two columns " + name);
      }
    } else if (find_key(header_.cells[column]) != nullptr) {
      throw InputError(origin, fmt::format("the study does not sweep {}", header_.cells[column]));
    } else {
      measures_.emplace(column, measure_in(header_.cells[column], origin));
    }
  }

  void add_row(Cells cells, const Origin& origin) {
    if (cells.size() > header_.cells.size()) {
      throw InputError(origin, fmt::format("this row has {} cells, but the header {}", cells.size(),
                                           header_.cells.size()));
    }
    cells.resize(header_.cells.size());
    const std::string scenario = describe(points_.find(cells, origin).scenario);
    const std::string source =
        named_.contains("source") ? cells[named_.at("source")] : file_.stem().string();
    const auto add = [&](const Measure& measure, const std::string& cell) {
      if (const auto value = value_in(cell, origin);
          value && by_source_[source][scenario].emplace(measure, *value).first->second != *value) {
        throw InputError(
            origin, fmt::format("an earlier row gives this system another {}", measure.name()));
      }
    };
    for (const auto& [column, measure] : measures_) {
      add(measure, cells[column]);
    }
    if (named_.contains("measure")) {
      add(measure_in(cells[named_.at("measure")], origin), cells[named_.at("value")]);
    }
  }

  /// The prediction in a cell: empty where the file makes none, and infinite for saturation.
  std::optional<double> value_in(const std::string& cell, const Origin& origin) const {
    const std::string word = folded(cell);
    if (word.empty() || word == "na" || word == "nan" || word == "#n/a") {
      return std::nullopt;
    }
    if (word == "saturated" || word == "inf") {
      return HUGE_VAL;
    }
    const auto number = Spreadsheet::number(cell);
    if (!number || *number < 0 || sheet_.may_group_thousands(cell)) {
      throw InputError(origin, fmt::format("{:?} is no prediction; that is a number from 0 without "
                                           "grouping, saturated, or empty",
                                           cell));
    }
    return number;
  }

  std::filesystem::path file_;
  Spreadsheet sheet_;
  Spreadsheet::Row header_;
  PointFinder points_;
  std::map<std::string, std::size_t> named_;  ///< The columns source, measure and value.
  std::map<std::size_t, Measure> measures_;   ///< By column.
  std::map<std::string, Answers> by_source_;
};

Model model_of(const std::string& name, const std::shared_ptr<const Answers>& answers) {
  return {.name = name,
          .accepts = takes_everything(),
          .assess =
              [answers](const Scenario& scenario) {
                return answers->contains(describe(scenario))
                           ? Fit::approximate("was computed elsewhere")
                           : Fit::none("has no row for this point");
              },
          .solve =
              [answers](const Scenario& scenario) {
                return prediction_of(answers->at(describe(scenario)));
              },
          .may_change = true};
}

}  // namespace

std::vector<Model> parse_predictions(std::string_view text, const std::filesystem::path& file,
                                     const Study& study) {
  std::vector<Model> models;
  for (auto& [name, answers] : PredictionsParser(text, file, study).parse()) {
    models.push_back(model_of(name, std::make_shared<Answers>(std::move(answers))));
  }
  return models;
}

}  // namespace crosspoint
