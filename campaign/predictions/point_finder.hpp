#pragma once

#include "campaign/study.hpp"

namespace crosspoint {

/// Finds the point of a study that a row of a table names by its case and its swept values.
class PointFinder {
 public:
  /// Throws InputError if `header` lacks a column that tells points apart. A key may go by the last
  /// part of its name. `study` must outlive the finder.
  PointFinder(const Study& study, const std::vector<std::string>& header, const Origin& origin);

  bool reads(std::size_t column) const;

  /// `cells` are as many as the header's. Throws InputError if there is no such point.
  const Point& find(const std::vector<std::string>& cells, const Origin& origin) const;

 private:
  const Study* study_;
  std::optional<std::size_t> case_column_;
  std::vector<std::optional<std::size_t>> key_columns_;  ///< One per swept key.
  std::map<std::string, const Point*> by_name_;
};

}  // namespace crosspoint
