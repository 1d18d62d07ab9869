#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/matrices/formats.hpp"
#include "support/names.hpp"
#include "support/system/cancellation.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

constexpr std::string_view source_names =
    "src source from processor proc cpu core pe sender master initiator srcnode sourcenode";
constexpr std::string_view destination_names =
    "dst dest destination to target module bank memory receiver slave dstnode destnode";
constexpr std::string_view weight_names =
    "weight w count requests accesses packets flits bytes rate pir volume traffic value "
    "probability share load bandwidth";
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

struct PairColumns {
  std::size_t source = 0;
  std::size_t destination = 1;
  std::optional<std::size_t> weight;
  std::size_t header_line = 0;
};

std::optional<PairColumns> named_pair_columns(const std::vector<std::string>& header,
                                              const Origin& origin) {
  std::array<std::vector<std::size_t>, 4> found;  // Sources, destinations, weights and others.
  for (std::size_t column = 0; column < header.size(); ++column) {
    const Heading heading(header[column]);
    const std::array kinds{source_names, destination_names, weight_names};
    const auto* const kind =
        std::ranges::find_if(kinds, [&](auto names) { return heading.is_one_of(names); });
    if (!heading.name.empty()) {
      found[static_cast<std::size_t>(kind - kinds.begin())].push_back(column);
    }
  }
  const auto& [sources, destinations, named, others] = found;
  if (sources.size() != 1 || destinations.size() != 1) {
    return std::nullopt;
  }
  const std::vector<std::size_t>& weights = named.empty() ? others : named;
  const auto outright = std::ranges::find_if(
      weights, [&](std::size_t column) { return Heading(header[column]).name == "weight"; });
  if (weights.size() > 1 && outright == weights.end()) {
    throw InputError(origin, fmt::format("either {} or {} could be the weight of a pair; head one "
                                         "of them weight",
                                         header[weights[0]], header[weights[1]]));
  }
  PairColumns columns{sources[0], destinations[0], std::nullopt, origin.line};
  if (!weights.empty()) {
    columns.weight = outright == weights.end() ? weights[0] : *outright;
  }
  return columns;
}

/// Looks among the lines before the first with a number, comments included.
std::optional<PairColumns> find_pair_header(std::string_view text, const std::string& file_name) {
  constexpr std::size_t most_lines = 100;
  const Spreadsheet sheet(text);
  for (std::size_t line = 1; !text.empty() && line <= most_lines; ++line) {
    const std::string_view next = take_line(text);
    const bool is_comment = next.starts_with('#');
    const auto cells = sheet.split(is_comment ? next.substr(1) : next);
    if (std::ranges::any_of(cells,
                            [](const auto& cell) { return numbered_label(cell).has_value(); })) {
      if (!is_comment) {
        break;
      }
    } else if (next.starts_with('%') || (is_comment && cells.size() > 3)) {
      continue;
    } else if (const auto columns = named_pair_columns(cells, {file_name, line})) {
      return columns;
    }
  }
  return std::nullopt;
}

/// What the rows look like, were they source, destination and weight.
struct PairShape {
  PairShape(std::string_view text, const PairColumns& columns) {
    for (Spreadsheet sheet(text); are_pairs && advance_in_list(sheet);) {
      if (sheet.line() > columns.header_line) {
        add(sheet.cells(), columns);
      }
    }
  }

  void add(std::span<const std::string_view> cells, const PairColumns& columns) {
    ++rows;
    width = std::max(width, cells.size());
    has_fractions = has_fractions || (cells.size() > 2 && !whole_number_in(cells[2]));
    for (std::size_t side = 0; const std::size_t column : {columns.source, columns.destination}) {
      const auto label = column < cells.size() ? numbered_label(cells[column]) : std::nullopt;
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

  /// Whether they can be no table of weights, not even one for a system of another size.
  bool is_list(const MatrixRequest& request) const {
    const std::uint64_t first = first_number(request);
    const bool fits = are_pairs && rows > 0 && highest[0] < request.processors + first &&
                      highest[1] < request.modules + first;
    const bool may_be_table =
        width == request.modules || (width > request.modules && rows <= request.processors + 2);
    return fits && !may_be_table &&
           (has_fractions ? width <= noxim_columns : width <= 3 && rows > width);
  }

  bool are_pairs = true;
  bool has_zero = false;
  bool has_fractions = false;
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
    weights_.summary =
        fmt::format("{} of {} of source and destination, counted from {}",
                    is_noxim ? "Noxim's table" : "a list", counted(pairs, "pair"), first_number_);
    return std::move(weights_);
  }

 private:
  Origin origin() const { return {request_->file_name, sheet_.line()}; }
  std::string_view cell(std::size_t column) const {
    return column < sheet_.cells().size() ? sheet_.cells()[column] : "";
  }
  double number(std::size_t column) const {
    return read_weight(sheet_, cell(column), column, request_->file_name, sheet_.line());
  }

  std::size_t port(std::size_t column, const char* kind, std::size_t count) const {
    const auto label = numbered_label(cell(column));
    if (!label || label->number - first_number_ >= count ||
        sheet_.may_group_thousands(cell(column))) {
      throw InputError(origin(),
                       fmt::format("column {} holds {:?}, but the {}s are {} to {}", column + 1,
                                   cell(column), kind, first_number_, count - 1 + first_number_));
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

}  // namespace

std::optional<Weights> read_pair_list(std::string_view text, const MatrixRequest& request) {
  const bool is_told = request.format != "automatic";
  const auto named = find_pair_header(text, request.file_name);
  PairColumns columns = named.value_or(PairColumns{});
  // A large table of weights is not worth a pass to find that it is no list.
  if (Spreadsheet sheet(text);
      !is_told && !named && (!advance_in_list(sheet) || sheet.cells().size() > noxim_columns)) {
    return std::nullopt;
  }
  if (Spreadsheet sheet(text);
      is_told && !named && advance_in_list(sheet) && !numbered_label(sheet.cells()[0])) {
    columns.header_line = sheet.line();
  }
  const PairShape shape(text, columns);
  const bool has_noxim_comments =
      text.starts_with('%') && shape.are_pairs && shape.has_fractions &&
      (shape.width < request.modules || shape.rows != request.processors);
  if (!is_told && !named && !has_noxim_comments && !shape.is_list(request)) {
    return std::nullopt;
  }
  if (!named && shape.width > 2) {
    columns.weight = 2;
  }
  const bool is_noxim = request.format == "noxim" ||
                        (!is_told && !named && (text.starts_with('%') || shape.width > 3));
  return PairReader(text, request, columns, is_noxim ? 0 : shape.first_number(request))
      .read(is_noxim);
}

}  // namespace crosspoint
