#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/matrices/formats.hpp"
#include "scenario/inputs/matrices/pair_header.hpp"
#include "support/names.hpp"
#include "support/system/cancellation.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// Source, destination, rate, rate after a packet, and the start, end and period of a window.
constexpr std::size_t noxim_columns = 7;

/// Moves to the next row that is no comment of Noxim's.
bool advance_in_list(Spreadsheet& sheet) {
  throw_if_cancelled();
  while (sheet.advance()) {
    if (!trimmed(sheet.text()).starts_with('%')) {
      return true;
    }
  }
  return false;
}

/// What the rows look like, were they source, destination and weight.
struct PairShape {
  PairShape(std::string_view text, const PairColumns& columns) {
    for (Spreadsheet sheet(text); are_pairs && advance_in_list(sheet);) {
      if (sheet.line() > columns.header_line) {
        add(sheet, columns);
      }
    }
  }

  void add(const Spreadsheet& sheet, const PairColumns& columns) {
    const auto cells = sheet.cells();
    ++rows;
    width = std::max(width, cells.size());
    fractions += cells.size() > 2 && !whole_number_in(cells[2]) ? 1 : 0;
    for (std::size_t side = 0; const std::size_t column : {columns.source, columns.destination}) {
      const auto label = numbered_label(sheet.cell(column));
      are_pairs = are_pairs && label && (columns.header_line > 0 || label->word.empty());
      has_zero = has_zero || (label && label->number == 0);
      highest[side] = std::max(highest[side], label ? label->number : 0);
      ++side;
    }
  }

  /// Only a number that is one too high proves that they count from 1.
  std::uint64_t first_number(const MatrixRequest& request) const {
    return !has_zero && (highest[0] == request.processors || highest[1] == request.modules) ? 1 : 0;
  }

  bool fits(const MatrixRequest& request) const {
    const std::uint64_t first = first_number(request);
    return are_pairs && rows > 0 && highest[0] < request.processors + first &&
           highest[1] < request.modules + first;
  }

  /// Whether they can be no table of weights, not even one for a system of another size.
  bool is_list(const MatrixRequest& request) const {
    const bool may_be_table =
        width == request.modules || (width > request.modules && rows <= request.processors + 2);
    return fits(request) && !may_be_table &&
           (fractions > 0 ? width <= noxim_columns : width <= 3 && rows > width);
  }

  /// Two columns of ports and one of rates, which happen to have the size of the table.
  bool is_in_doubt(const MatrixRequest& request) const {
    return fits(request) && width == request.modules && rows == request.processors &&
           fractions == rows && highest[0] > 1 && highest[1] > 1;
  }

  bool are_pairs = true;
  bool has_zero = false;
  std::size_t fractions = 0;  ///< Rows whose third cell is no whole number.
  std::size_t rows = 0;
  std::size_t width = 0;
  std::array<std::uint64_t, 2> highest{};
};

class PairReader {
 public:
  PairReader(std::string_view text, const MatrixRequest& request, PairColumns columns,
             std::uint64_t first_number)
      : sheet_(text),
        request_(&request),
        columns_(columns),
        first_number_(first_number),
        weights_(request.no_weights()) {}

  Weights read(bool is_noxim) && {
    std::size_t pairs = 0;
    while (advance_in_list(sheet_)) {
      if (sheet_.line() > columns_.header_line) {
        const std::size_t source = port(columns_.source, "processor", request_->processors);
        const std::size_t module = port(columns_.destination, "module", request_->modules);
        const double weight = columns_.weight ? number(*columns_.weight) : 1;
        weights_.rows[source][module] +=
            weight * (columns_.header_line == 0 ? share_on(weight, is_noxim) : 1);
        weights_.lines[source] = sheet_.line();
        ++pairs;
      }
    }
    weights_.summary = fmt::format(
        "{} of {} of source and destination, counted from {}, {}",
        is_noxim ? "Noxim's table" : "a list", counted(pairs, "pair"), first_number_,
        columns_.weight ? fmt::format("with the weights in column {}", *columns_.weight + 1)
                        : "each with the weight 1");
    return std::move(weights_);
  }

 private:
  Origin origin() const { return {request_->file_name, sheet_.line()}; }
  double number(std::size_t column) const {
    return read_weight(sheet_, sheet_.cell(column), column, request_->file_name, sheet_.line());
  }

  std::size_t port(std::size_t column, const char* kind, std::size_t count) const {
    const auto label = numbered_label(sheet_.cell(column));
    if (!label || label->number - first_number_ >= count ||
        sheet_.may_group_thousands(sheet_.cell(column))) {
      throw InputError(origin(), fmt::format("column {} holds {:?}, but the {}s are {} to {}",
                                             column + 1, sheet_.cell(column), kind, first_number_,
                                             count - 1 + first_number_));
    }
    return label->number - first_number_;
  }

  /// Noxim sends in the cycles of each period that lie strictly between a start and an end.
  double share_on(double rate, bool is_noxim) {
    const std::size_t cells = sheet_.cells().size();
    if (cells > (is_noxim ? noxim_columns : 3)) {
      throw InputError(origin(), fmt::format("this row has {} cells, which is too many for a pair "
                                             "without a header",
                                             cells));
    }
    if (cells > 4 || (cells == 4 && number(3) != rate)) {
      add_unique(weights_.warnings,
                 "traffic.file has Noxim's bursts or windows of time, of which only a mean rate is "
                 "kept; traffic.burst gives bursts");
    }
    if (cells < noxim_columns) {
      return 1;
    }
    const double period = number(6);
    if (period == 0 || number(5) <= number(4)) {
      throw InputError(origin(), "a window needs a start, a later end and a period above 0");
    }
    return std::max(std::min(number(5), period) - number(4) - 1, 0.0) / period;
  }

  Spreadsheet sheet_;
  const MatrixRequest* request_;
  PairColumns columns_;
  std::uint64_t first_number_;
  Weights weights_;
};

/// Whether a file without a header, of which traffic.format says nothing, is a list.
bool looks_like_list(std::string_view text, const PairShape& shape, const MatrixRequest& request) {
  const bool is_commented = text.starts_with('%') && shape.are_pairs && shape.fractions > 0 &&
                            (shape.width < request.modules || shape.rows != request.processors);
  if (is_commented || has_noxim_header(text) || shape.is_list(request)) {
    return true;
  }
  if (shape.is_in_doubt(request)) {
    throw InputError({request.file_name},
                     "these rows could be weights, or source, destination and "
                     "rate; set traffic.format to table, pairs or noxim");
  }
  return false;
}

}  // namespace

std::optional<Weights> read_pair_list(std::string_view text, const MatrixRequest& request) {
  const auto named = find_pair_header(text, request.file_name);
  const bool is_open = request.format == "automatic" && !named;
  PairColumns columns = named.value_or(PairColumns{});
  Spreadsheet first(text);
  const bool has_rows = advance_in_list(first);
  // A large table of weights is not worth a pass to find that it is no list.
  if (is_open && (!has_rows || first.cells().size() > noxim_columns)) {
    return std::nullopt;
  }
  if (!is_open && !named && has_rows && !first.cells().empty() &&
      !numbered_label(first.cells()[0])) {
    columns.header_line = first.line();
  }
  const PairShape shape(text, columns);
  if (is_open && !looks_like_list(text, shape, request)) {
    return std::nullopt;
  }
  // A weight without a heading comes last in a header, and third without one.
  if (const std::size_t place = named ? named->headings : 2;
      !columns.weight && shape.width > place) {
    columns.weight = place;
  }
  const bool is_noxim =
      request.format == "noxim" || (is_open && (text.starts_with('%') || shape.width > 3));
  return PairReader(text, request, columns, is_noxim ? 0 : shape.first_number(request))
      .read(is_noxim);
}

}  // namespace crosspoint
