// Settles how the table of a trace is read: by its header, by its looks or by traffic.columns.
#pragma once

#include "scenario/inputs/traces/table_sample.hpp"
#include "scenario/scenario.hpp"

namespace crosspoint {

struct TableLayout {
  std::string title = "a table";
  Columns columns;
  std::size_t first_line = 0;
  std::vector<std::string> header;  ///< Files that were joined repeat it.
  std::optional<std::uint64_t> address_base;
  std::string time_unit;
  std::vector<std::string> warnings;
};

/// Whether the rows are `[id,]r,address,size,[flags,]tick[,pc]`, as gem5's decoder writes them.
bool is_gem5(const TableSample& sample);
bool is_event_log(const TableSample& sample);

/// Nothing if the table has no header and no shape that speaks for itself. Throws InputError if it
/// can be read in two ways.
std::optional<TableLayout> layout_of(const TableSample& sample, const Traffic& traffic,
                                     const std::string& file_name);

}  // namespace crosspoint
