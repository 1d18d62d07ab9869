#include "scenario/inputs/matrices/pair_header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/labels.hpp"
#include "support/input_error.hpp"
#include "support/spreadsheet.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

using PairHeader = std::vector<std::string>;

std::vector<std::size_t> columns_where(const PairHeader& header, const auto& test) {
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (test(header[column])) {
      found.push_back(column);
    }
  }
  return found;
}

/// The columns that are called weight; or else something like it; or else nothing known.
std::vector<std::size_t> weight_columns(const PairHeader& header) {
  for (const std::string_view names :
       {"weight",
        "w count requests accesses packets flits bytes rate pir volume traffic value "
        "probability share load bandwidth"}) {
    if (auto found =
            columns_where(header, [&](const auto& cell) { return Heading(cell).is_one_of(names); });
        !found.empty()) {
      return found;
    }
  }
  return columns_where(header, [](const std::string& cell) {
    return !cell.empty() && !names_source(cell) && !names_destination(cell) &&
           !Heading(cell).is_one_of(
               "cycle time timestamp tick id index unnamed0 latency delay hops "
               "distance op type name flow");
  });
}

std::optional<PairColumns> named_pair_columns(const PairHeader& header, const Origin& origin) {
  const auto sources = columns_where(header, names_source);
  const auto destinations = columns_where(header, names_destination);
  if (sources.size() != 1 || destinations.size() != 1) {
    return std::nullopt;
  }
  const auto weights = weight_columns(header);
  if (weights.size() > 1) {
    throw InputError(origin, fmt::format("either {} or {} could be the weight of a pair; head one "
                                         "of them weight",
                                         header[weights[0]], header[weights[1]]));
  }
  return {{sources[0], destinations[0], weights.empty() ? std::nullopt : std::optional(weights[0]),
           origin.line, header.size()}};
}

/// pandas heads a column of counts with a 0.
bool has_numbers(const PairHeader& cells) {
  const bool ends_in_count =
      cells.size() > 2 && cells.back() == "0" && !numbered_label(cells[cells.size() - 2]);
  return std::any_of(cells.begin(), cells.end() - (ends_in_count ? 1 : 0),
                     [](const auto& cell) { return numbered_label(cell).has_value(); });
}

}  // namespace

bool names_source(std::string_view word) {
  return Heading(word).is_one_of(
      "src source from processor proc cpu core pe sender master initiator srcnode sourcenode");
}

bool names_destination(std::string_view word) {
  return Heading(word).is_one_of(
      "dst dest destination to target module bank mem memory receiver slave dstnode destnode");
}

std::optional<PairColumns> find_pair_header(std::string_view text, const std::string& file_name) {
  constexpr std::size_t most_lines = 100;
  const Spreadsheet sheet(text);
  for (std::size_t line = 1; !text.empty() && line <= most_lines; ++line) {
    const std::string_view next = take_line(text);
    const bool is_comment = next.starts_with('#');
    // A comment may begin with a word such as "columns:".
    const auto cells =
        sheet.split(is_comment ? next.substr(std::max<std::size_t>(next.find(':') + 1, 1)) : next);
    if (has_numbers(cells) && !is_comment) {
      break;
    }
    const auto is_prose = [](const std::string& cell) {
      return Heading(cell).is_one_of("to matrix traffic table by and");
    };
    if (has_numbers(cells) || next.starts_with('%') ||
        (is_comment && (cells.size() > 3 || std::ranges::any_of(cells, is_prose)))) {
      continue;
    }
    if (const auto columns = named_pair_columns(cells, {file_name, line})) {
      return columns;
    }
  }
  return std::nullopt;
}

bool has_noxim_header(std::string_view text) {
  while (text.starts_with('%')) {
    const auto words = spaced_words(std::string(take_line(text).substr(1)));
    if (words.size() > 1 && Heading(words[0]).is_one_of("src source") &&
        Heading(words[1]).is_one_of("dst destination")) {
      return true;
    }
  }
  return false;
}

}  // namespace crosspoint
