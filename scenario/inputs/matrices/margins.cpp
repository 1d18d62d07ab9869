#include "scenario/inputs/matrices/margins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/matrices/pair_header.hpp"
#include "support/lists.hpp"
#include "support/spreadsheet.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

using Labels = std::vector<std::string>;

bool is_number(std::string_view cell) {
  return Spreadsheet::number(cell).has_value();
}

/// Whether the cells read 0, 1, 2, ... or 1, 2, 3, ..., as numeric tools label rows and columns.
bool counts_up(std::span<const double> numbers) {
  const auto skips = [](double number, double next) { return next != number + 1; };
  return !numbers.empty() && (numbers.front() == 0 || numbers.front() == 1) &&
         std::ranges::adjacent_find(numbers, skips) == numbers.end();
}

/// Whether a heading can only be that of a column of labels.
bool is_corner(std::string_view cell) {
  return cell.empty() || Heading(cell).is_one_of(
                             "processor cpu core pe source src from dst dest destination to srcdst "
                             "fromto node tile "
                             "cluster group socket id index name row unnamed0");
}

bool is_total(std::string_view cell) {
  return Heading(cell).is_one_of("total totals sum all grandtotal rowsum");
}

/// Printed totals are rounded.
bool is_sum(double total, double sum) {
  return std::abs(total - sum) <= 1e-3 * sum;
}

/// A table with its cells as numbers. Words and blanks are NaN.
class Grid {
 public:
  struct Row {
    std::size_t line;
    std::string_view text;
    std::size_t written_width;
    std::vector<double> numbers;

    double at(std::size_t column) const { return column < numbers.size() ? numbers[column] : NAN; }
  };

  /// It stops after `most_rows` from the first with a number on.
  Grid(std::string_view text, std::size_t most_rows) : sheet_(text) {
    while (rows.size() < most_rows && sheet_.advance()) {
      throw_if_cancelled();
      Row row{sheet_.line(), sheet_.text(), sheet_.written_width(),
              mapped(sheet_.cells(), [](std::string_view cell) {
                return Spreadsheet::number(cell).value_or(NAN);
              })};
      if (!rows.empty() || std::ranges::any_of(sheet_.cells(), is_number)) {
        rows.push_back(std::move(row));
      } else if (row.numbers.size() > 1) {
        header = cells(row);
      }
    }
  }

  Labels cells(const Row& row) const { return sheet_.split(row.text); }
  std::string cell(const Row& row, std::size_t column) const {
    const Labels all = cells(row);
    return column < all.size() ? all[column] : "";
  }
  std::vector<double> column(std::size_t index) const {
    return mapped(rows, [index](const Row& row) { return row.at(index); });
  }

  Labels header;
  std::vector<Row> rows;

 private:
  Spreadsheet sheet_;
};

class MarginFinder {
 public:
  MarginFinder(std::string_view text, const MatrixRequest& request)
      : grid_(text, request.processors + spare_rows), request_(&request) {}

  Margins find() && {
    take_numbered_header();
    take_labelled_totals();
    if (rows_.empty()) {
      margins_.first_line = SIZE_MAX;
      return margins_;
    }
    margins_.first_line = rows_.front().line;
    for (const Grid::Row& row : rows_) {
      margins_.width = std::max(margins_.width, row.numbers.size());
      narrowest_ = std::min(narrowest_, row.written_width);
    }
    take_label_columns();
    take_unlabelled_totals();
    margins_.has_empty_diagonal = has_empty_diagonal();
    warn_of_labels();
    return margins_;
  }

 private:
  static constexpr std::size_t spare_rows = 8;

  std::size_t columns() const { return margins_.width - margins_.left - margins_.right; }
  /// One row that is too long is a fault, and no sign of labels.
  bool has_spare_column() const {
    return std::min(narrowest_, margins_.width) >
           margins_.left + margins_.right + request_->modules;
  }

  /// A header of numbers differs from a row of weights in its corner, or in being one row too many.
  void take_numbered_header() {
    if (rows_.size() < 2) {
      return;
    }
    const std::vector<double>& top = rows_[0].numbers;
    const auto is_word = [](double number) { return std::isnan(number); };
    const auto start = std::ranges::find_if_not(top, is_word);
    const std::span numbers(start, std::find_if(start, top.end(), is_word));
    const std::string corner = grid_.cell(rows_[0], 0);
    // An empty first cell can also be a blank weight, or begin a column of blank labels.
    const bool has_corner = start != top.begin() && !is_corner(grid_.cell(rows_[1], 0)) &&
                            (is_corner(corner) || !std::isnan(rows_[1].at(0)));
    const bool is_too_many = rows_.size() > request_->processors;
    const bool counts =
        numbers.size() >= request_->modules && counts_up(numbers.last(request_->modules));
    const bool is_headed_so = has_corner && !corner.empty() && is_corner(corner);
    if (!is_headed_so && !(counts && (has_corner || is_too_many))) {
      return;
    }
    grid_.header = grid_.cells(rows_[0]);
    // pandas can put the name of the rows on a line of its own.
    const bool has_name =
        std::ranges::all_of(rows_[1].numbers, is_word) && rows_.size() > request_->processors + 1;
    grid_.header[0] = has_name && is_corner(corner) ? grid_.cell(rows_[1], 0) : corner;
    rows_.erase(rows_.begin(), rows_.begin() + (has_name ? 2 : 1));
  }

  void take_labelled_totals() {
    for (const std::size_t index : {rows_.size() - 1, std::size_t{0}}) {
      if (rows_.size() > 1 && margins_.totals_line == 0 &&
          std::ranges::any_of(grid_.cells(rows_[index]), is_total)) {
        margins_.totals_line = rows_[index].line;
        rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(index));
      }
    }
  }

  void take_unlabelled_totals() {
    if (rows_.size() != request_->processors + 1 || margins_.totals_line > 0) {
      return;
    }
    for (std::size_t column = margins_.left; column < margins_.left + columns(); ++column) {
      const std::vector<double> numbers = grid_.column(column);
      if (!is_sum(numbers.back(),
                  sum_without_blanks(std::span(numbers).first(request_->processors)))) {
        return;
      }
    }
    margins_.totals_line = rows_.back().line;
    rows_.pop_back();
  }

  static double sum_without_blanks(std::span<const double> numbers) {
    return std::accumulate(numbers.begin(), numbers.end(), 0.0, [](double sum, double each) {
      return std::isnan(each) ? sum : sum + each;
    });
  }

  /// A header may lack the cells above the labels, so a shorter one is aligned on the right.
  std::optional<std::string> heading(std::size_t column) const {
    const std::size_t missing = margins_.width - std::min(margins_.width, grid_.header.size());
    if (grid_.header.empty()) {
      return std::nullopt;
    }
    return column < missing ? "" : grid_.header[column - missing];
  }

  bool holds_words(std::size_t column) const {
    const auto is_word = [&](const Grid::Row& row) { return std::isnan(row.at(column)); };
    return std::ranges::all_of(rows_, is_word) && std::ranges::any_of(rows_, [&](const auto& row) {
             return !is_blank_weight(grid_.cell(row, column));
           });
  }

  bool numbers_rows(std::size_t column) const {
    const auto head = heading(column);
    const std::vector<double> numbers = grid_.column(column);
    const bool counts =
        counts_up(std::span(numbers).first(std::min(numbers.size(), request_->processors)));
    const bool is_headed_so = head && is_corner(*head);
    return has_spare_column() ? counts || is_headed_so
                              : counts && is_headed_so && grid_.header.size() == margins_.width;
  }

  bool holds_totals(std::size_t column) const {
    const auto adds_up = [&](const Grid::Row& row) {
      return column < row.numbers.size() &&
             is_sum(
                 row.numbers[column],
                 sum_without_blanks(std::span(row.numbers).subspan(margins_.left, columns() - 1)));
    };
    return is_total(heading(column).value_or("")) ||
           (columns() == request_->modules + 1 && std::ranges::all_of(rows_, adds_up));
  }

  void take_label_columns() {
    // A pivot's last column can be all blank, and so show only in the header.
    margins_.width = std::max(margins_.width, std::min(grid_.header.size(), margins_.width + 1));
    take_columns_of_words();
    while (columns() > 0) {
      const std::size_t last = margins_.width - margins_.right - 1;
      if (numbers_rows(margins_.left)) {
        ++margins_.left;
      } else if (holds_totals(last) || (has_spare_column() && numbers_rows(last))) {
        ++margins_.right;
      } else {
        break;
      }
    }
  }

  /// The weights are the longest run of columns without words. The rest goes with the labels.
  void take_columns_of_words() {
    std::size_t longest = 0;
    for (std::size_t column = 0, run = 0; column < margins_.width; ++column) {
      throw_if_cancelled();
      run = holds_words(column) ? 0 : run + 1;
      if (run > longest || (run == longest && run == request_->modules && margins_.left == 0)) {
        longest = run;
        margins_.left = column + 1 - run;
      }
    }
    margins_.right = margins_.width - margins_.left - longest;
  }

  bool has_empty_diagonal() const {
    for (std::size_t index = 0; index < std::min(rows_.size(), request_->modules); ++index) {
      if (!std::isnan(rows_[index].at(margins_.left + index))) {
        return false;
      }
    }
    return true;
  }

  void warn_of_labels() {
    Labels of_columns;
    for (std::size_t column = margins_.left; column < margins_.left + columns(); ++column) {
      of_columns.push_back(heading(column).value_or(""));
    }
    const Labels of_rows = mapped(std::span(rows_).first(margins_.left == 1 ? rows_.size() : 0),
                                  [&](const Grid::Row& row) { return grid_.cell(row, 0); });
    warn_of_transposition(of_rows, of_columns);
    warn_of_order(of_rows, "rows");
    warn_of_order(of_columns, "columns");
  }

  void warn_of_transposition(const Labels& of_rows, const Labels& of_columns) {
    const auto word_of = [](const Labels& labels) {
      const auto first = labels.empty() ? std::nullopt : numbered_label(labels[0]);
      return first ? first->word : "";
    };
    if ((margins_.left == 1 && names_destination(heading(0).value_or(""))) ||
        (names_destination(word_of(of_rows)) && names_source(word_of(of_columns)))) {
      margins_.warnings.emplace_back(
          "the rows of traffic.file are taken as the processors, but its labels suggest that they "
          "are the modules; if so, transpose it");
    }
  }

  /// A tool that sorts labels as text puts cpu10 before cpu2.
  void warn_of_order(const Labels& labels, const char* what) {
    const auto numbered =
        mapped(labels, [](const std::string& label) { return numbered_label(label); });
    if (!std::ranges::all_of(
            numbered, [&](const auto& each) { return each && each->word == numbered[0]->word; })) {
      return;
    }
    const auto back =
        std::ranges::is_sorted_until(numbered, {}, [](const auto& each) { return each->number; });
    if (const auto place = static_cast<std::size_t>(back - numbered.begin());
        place < labels.size()) {
      margins_.warnings.push_back(
          fmt::format("the {} of traffic.file count in the order written, "
                      "but {} comes after {} there; sort them by number",
                      what, labels[place], labels[place - 1]));
    }
  }

  Grid grid_;
  std::vector<Grid::Row>& rows_ = grid_.rows;
  const MatrixRequest* request_;
  Margins margins_;
  std::size_t narrowest_ = SIZE_MAX;
};

}  // namespace

bool is_blank_weight(std::string_view cell) {
  return cell.empty() || is_among(cell, "- NaN nan NA <NA>");
}

Margins find_margins(std::string_view text, const MatrixRequest& request) {
  return MarginFinder(text, request).find();
}

}  // namespace crosspoint
