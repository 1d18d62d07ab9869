#include "campaign/predictions/point_finder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/names.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {
namespace {

std::optional<std::size_t> column_named(const std::vector<std::string>& header,
                                        const std::string& name) {
  const auto found =
      std::ranges::find_if(header, [&](const std::string& cell) { return same_name(cell, name); });
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

std::optional<std::size_t> column_of_key(const std::vector<std::string>& header,
                                         const std::string& key, const Study& study) {
  const auto column = column_named(header, key);
  return column ? column : column_named(header, short_key(key, study.swept_keys));
}

/// The value in a cell, as the key itself would spell it.
Value value_in(const std::string& cell, const Key& key, const Origin& origin) {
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

}  // namespace

PointFinder::PointFinder(const Study& study, const std::vector<std::string>& header,
                         const Origin& origin)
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
    key_columns_.push_back(column_of_key(header, study.swept_keys[key], study));
    require(key_columns_.back().has_value(), study.swept_keys[key],
            [key](const Coordinates& place) { return place.swept[key]; });
  }
  for (const Point& point : study.points) {
    by_name_.emplace(name_of(point.coordinates, study), &point);
  }
}

bool PointFinder::reads(std::size_t column) const {
  return case_column_ == column || std::ranges::count(key_columns_, std::optional(column)) > 0;
}

const Point& PointFinder::find(const std::vector<std::string>& cells, const Origin& origin) const {
  Coordinates place = study_->points.front().coordinates;
  if (case_column_) {
    place.case_name = cells[*case_column_];
  }
  for (std::size_t key = 0; key < key_columns_.size(); ++key) {
    if (const auto column = key_columns_[key]) {
      place.swept[key] = value_in(cells[*column], *find_key(study_->swept_keys[key]), origin);
    }
  }
  const auto found = by_name_.find(name_of(place, *study_));
  if (found == by_name_.end()) {
    throw InputError(origin,
                     fmt::format("the study has no point with {}", name_of(place, *study_)));
  }
  return *found->second;
}

}  // namespace crosspoint
