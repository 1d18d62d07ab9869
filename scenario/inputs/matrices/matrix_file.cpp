#include "scenario/inputs/matrices/matrix_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenario/inputs/matrices/formats.hpp"
#include "support/lists.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

Weights read_any_format(std::string_view text, const MatrixRequest& request) {
  if (request.format == "automatic") {
    for (const auto read : {read_matrix_market, read_nested_list}) {
      if (auto weights = read(text, request)) {
        return std::move(*weights);
      }
    }
  }
  auto listed = request.format == "table" ? std::nullopt : read_pair_list(text, request);
  return listed ? std::move(*listed) : read_weight_table(text, request);
}

}  // namespace

void MatrixRequest::check_row(std::size_t weights, std::size_t line) const {
  if (weights != modules) {
    const bool could_be_pair = weights == 3 && format == "automatic";
    throw InputError({file_name, line},
                     fmt::format("this row has {} weights, but each row of traffic.file needs {}, "
                                 "one per memory module{}",
                                 weights, modules,
                                 could_be_pair ? "; if it is source, destination and weight, set "
                                                 "traffic.format = \"pairs\""
                                               : ""));
  }
}

void MatrixRequest::check_rows(std::size_t rows, std::size_t line) const {
  if (rows != processors) {
    const bool could_be_pairs = modules == 3 && format == "automatic";
    throw InputError({file_name, line},
                     fmt::format("traffic.file has {} rows of weights, but needs {}, one per "
                                 "processor (processors.count){}",
                                 rows, processors,
                                 could_be_pairs ? "; if they are source, destination and weight, "
                                                  "set traffic.format = \"pairs\""
                                                : ""));
  }
}

Weights MatrixRequest::no_weights() const {
  // As many as the largest table of weights can have.
  constexpr std::size_t most_entries = (largest_matrix_mib << 20U) / 2;
  if (processors * modules > most_entries) {
    throw InputError({file_name},
                     fmt::format("a matrix of {} by {} is past the limit of {} entries", processors,
                                 modules, most_entries));
  }
  return {std::vector(processors, TrafficMatrix::Row(modules)),
          std::vector<std::size_t>(processors)};
}

double read_weight(const Spreadsheet& sheet, std::string_view cell, std::size_t column,
                   const std::string& file_name, std::size_t line) {
  const auto weight = Spreadsheet::number(cell);
  if (!weight || *weight < 0) {
    throw InputError(
        {file_name, line},
        fmt::format("column {} holds {:?}, but a weight in traffic.file is a number, 0 or more",
                    column + 1, cell));
  }
  if (sheet.may_group_thousands(cell)) {
    throw InputError({file_name, line},
                     fmt::format("column {} holds {:?}, which could be {:.0f} or {:.3f}; "
                                 "write it without grouping, or with a fourth decimal",
                                 column + 1, cell, *weight * 1000, *weight));
  }
  return *weight;
}

std::vector<std::string> matrix_formats() {
  return {"table", "pairs", "noxim"};
}

std::string read_matrix_text(ByteReader bytes) {
  if (!bytes.peek().starts_with("\x93NUMPY")) {
    return TextReader(std::move(bytes), largest_matrix_mib).rest();
  }
  std::string all;
  while (!bytes.peek().empty()) {
    all += bytes.next_block();
    bytes.check_size(all.size(), largest_matrix_mib, "the file");
  }
  return npy_as_text(all, bytes.origin());
}

MatrixFile parse_matrix(std::string_view text, const MatrixRequest& request) {
  Weights weights = read_any_format(text, request);
  std::vector<double> sums =
      mapped(weights.rows, [](const TrafficMatrix::Row& row) { return sum_of(row); });
  for (const TrafficMatrix::Row& row : weights.rows) {
    if (!std::isfinite(std::ranges::max(row))) {
      throw InputError({request.file_name}, "the weights of a pair add up to more than 1e308");
    }
  }
  return {TrafficMatrix::from_rows(std::move(weights.rows)), std::move(sums),
          std::move(weights.lines), std::move(weights.summary), std::move(weights.warnings)};
}

}  // namespace crosspoint
