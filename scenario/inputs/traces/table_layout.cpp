#include "scenario/inputs/traces/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/traces/address_reader.hpp"
#include "scenario/inputs/traces/operation.hpp"
#include "scenario/traffic/trace.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Column = std::vector<std::string>;

bool is_operation(const std::string& cell) {
  return operation_named(cell).has_value();
}

bool is_whole_number(const std::string& cell) {
  return whole_number_in(cell).has_value();
}

bool has_several_values(const Column& cells) {
  return std::ranges::adjacent_find(cells, std::not_equal_to{}) != cells.end();
}

bool could_be_clock(const Column& cells) {
  return std::ranges::all_of(cells, is_whole_number) &&
         (has_several_values(cells) || cells.size() == 1) &&
         std::ranges::is_sorted(mapped(cells, whole_number_in));
}

std::size_t gem5_command_column(const TableSample& sample) {
  return is_whole_number(sample.rows.front().cells.front()) ? 1 : 0;
}

TableLayout gem5_layout(const TableSample& sample, const Origin& origin) {
  const std::size_t command = gem5_command_column(sample);
  std::size_t tick = command + 3;
  // Two numbers after the size are flags and tick, or tick and program counter.
  if (sample.width == tick + 2 &&
      could_be_clock(sample.column(tick)) == could_be_clock(sample.column(tick + 1))) {
    throw InputError(origin, fmt::format("the tick of this trace of gem5 could be column {} or {}; "
                                         "name each column with traffic.columns",
                                         tick + 1, tick + 2));
  }
  tick += sample.width > tick + 2 || could_be_clock(sample.column(tick + 1)) ? 1 : 0;
  TableLayout layout{.title = "a packet trace of gem5",
                     .columns = {std::vector(std::max(sample.width, tick + 2), Role::ignore)},
                     .address_base = 10,
                     .time_unit = "gem5's ticks, usually picoseconds"};
  layout.columns.roles[command] = Role::operation;
  layout.columns.roles[command + 1] = Role::address;
  layout.columns.roles[tick] = Role::cycle;
  if (command == 1 && has_several_values(sample.column(0))) {
    layout.warnings.emplace_back(
        "the packets of traffic.file have several ids, and one processor sends them all; to give "
        "each id its own, make the first of traffic.columns thread");
  }
  return layout;
}

/// A column with a heading such as "type" can hold anything. Its words decide.
void drop_unknown_operations(TableLayout& layout, const TableSample& sample) {
  for (std::size_t index = 0; index < layout.columns.roles.size(); ++index) {
    Role& role = layout.columns.roles[index];
    if (role != Role::operation || std::ranges::any_of(sample.column(index), is_operation)) {
      continue;
    }
    role = Role::ignore;
    if (has_several_values(sample.column(index))) {
      layout.warnings.push_back(fmt::format(
          "column {} of traffic.file holds no known operation, so every row is replayed as a "
          "read; traffic.columns can make it write, read or ignore",
          index + 1));
    }
  }
}

/// The words of a column show that it holds operations, whatever its heading.
void find_unnamed_operations(TableLayout& layout, const TableSample& sample) {
  const auto is_telling = [](const std::string& cell) {
    return Heading(cell).is_one_of("r w rd wr read write ld st load store resp response reply");
  };
  for (std::size_t index = 0; index < layout.columns.roles.size(); ++index) {
    if (Role& role = layout.columns.roles[index]; role == Role::ignore) {
      const Column cells = sample.column(index);
      const bool holds_them =
          std::ranges::all_of(cells, is_operation) && std::ranges::any_of(cells, is_telling);
      role = holds_them ? Role::operation : role;
    }
  }
}

TableLayout layout_by_header(const TableSample& sample, const std::string& file_name) {
  std::vector<std::string> header = sample.header.cells;
  // R writes no heading for the names of its rows.
  if (header.size() + 1 == sample.width && sample.rows.front().cells.front() == "1" &&
      sample.rows.back().cells.front() == std::to_string(sample.rows.size())) {
    header.emplace(header.begin());
  }
  TableLayout layout{.columns = Columns::from_header(header, {file_name, sample.header.line})};
  find_unnamed_operations(layout, sample);
  drop_unknown_operations(layout, sample);
  if (const auto cycle = layout.columns.find(Role::cycle)) {
    const Heading heading(header[*cycle]);
    layout.time_unit = heading.is_one_of("tick ticks") ? "ticks" : heading.unit;
  }
  if (const auto address = layout.columns.find(Role::address)) {
    const std::string unit = Heading(header[*address]).unit;
    if (unit == "hex" || unit == "dec") {
      layout.address_base = unit == "hex" ? 16 : 10;
    }
  }
  return layout;
}

/// An address alone or beside an operation; or else cycle, processor, and module or address.
std::optional<Columns> columns_by_looks(const TableSample& sample) {
  const auto is_hexadecimal = [](const std::string& cell) {
    return has_hex_prefix(cell) || is_bare_hexadecimal(cell);
  };
  const Column last = sample.column(sample.width - 1);
  const std::vector<std::string>& first = sample.rows.front().cells;
  if (sample.width == 1 && std::ranges::any_of(last, is_hexadecimal)) {
    return {{{Role::address}}};
  }
  if (sample.width == 2 && first.size() == 2 && is_operation(first[0]) != is_operation(first[1])) {
    return is_operation(first[0]) ? Columns{{Role::operation, Role::address}}
                                  : Columns{{Role::address, Role::operation}};
  }
  if (first.size() == 3 && is_whole_number(first[0]) && !has_hex_prefix(first[1]) &&
      whole_number_in(first[1]).value_or(UINT64_MAX) <= Trace::last_processor &&
      could_be_address(first[2])) {
    const bool addresses = std::ranges::any_of(sample.column(2), is_hexadecimal);
    return {{{Role::cycle, Role::processor, addresses ? Role::address : Role::module}}};
  }
  return std::nullopt;
}

std::optional<TableLayout> layout_by_looks(const TableSample& sample,
                                           const std::string& file_name) {
  const auto columns = columns_by_looks(sample);
  if (!columns) {
    return std::nullopt;
  }
  if (sample.remark_line > 0 && sample.remarked.roles != columns->roles) {
    throw InputError({file_name, sample.remark_line},
                     fmt::format("this comment speaks of {}, but without a header the columns are "
                                 "{}; name each column with traffic.columns",
                                 sample.remarked.text(), columns->text()));
  }
  return {{.columns = *columns}};
}

/// pandas heads unnamed columns 0, 1, 2. Only the empty corner above its index proves that.
bool is_numbered_header(const std::vector<std::string>& cells, bool with_corner) {
  std::size_t next = 0;
  return cells.size() > 2 && cells.front().empty() == with_corner &&
         std::all_of(cells.begin() + (with_corner ? 1 : 0), cells.end(),
                     [&](const std::string& cell) { return cell == std::to_string(next++); });
}

}  // namespace

bool is_gem5(const TableSample& sample) {
  if (sample.rows.empty() || sample.header.line > 0) {
    return false;
  }
  const std::size_t command = gem5_command_column(sample);
  const std::vector<std::string>& cells = sample.rows.front().cells;
  return cells.size() >= command + 4 && sample.width <= command + 6 &&
         is_among(cells[command], "r w u") &&
         std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(command) + 1, cells.end(),
                     [](const std::string& cell) { return digits_of(cell).has_value(); });
}

bool is_event_log(const TableSample& sample) {
  const std::vector<std::string> start{"cycle", "event", "request", "processor", "module"};
  return std::ranges::mismatch(start, sample.header.cells).in1 == start.end();
}

std::optional<TableLayout> layout_of(const TableSample& sample, const Traffic& traffic,
                                     const std::string& file_name) {
  const Spreadsheet::Row& first = sample.rows.front();
  const bool skips_first = is_numbered_header(first.cells, true) && !traffic.columns.empty();
  std::optional<TableLayout> layout;
  if (!traffic.columns.empty()) {
    layout = {.columns = Columns::from_key(traffic.columns)};
  } else if (traffic.format != "table" && is_gem5(sample)) {
    layout = gem5_layout(sample, {file_name, first.line});
  } else if (sample.header.line > 0) {
    layout = layout_by_header(sample, file_name);
    layout->title = is_event_log(sample) ? "an event log of Crosspoint" : layout->title;
  } else {
    layout = layout_by_looks(sample, file_name);
  }
  if (!layout) {
    return layout;
  }
  if (sample.header.line == 0 && is_numbered_header(first.cells, false)) {
    layout->warnings.push_back(fmt::format(
        "line {} of traffic.file is replayed as a request, though it could be the numbers that "
        "pandas writes as a header; a header of names leaves no doubt",
        first.line));
  }
  layout->first_line = first.line + (skips_first ? 1 : 0);
  layout->header = sample.header.cells;
  return layout;
}

}  // namespace crosspoint
