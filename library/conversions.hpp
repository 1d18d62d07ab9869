// From the layers' types and errors to those of the library's header.
#pragma once

#include "crosspoint/crosspoint.hpp"
#include "support/input_error.hpp"
#include "support/system/cancellation.hpp"
#include "support/table.hpp"

namespace crosspoint {

/// Calls `work`, and throws only the standard exceptions that the header promises.
auto with_standard_errors(const auto& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  } catch (const Cancelled&) {
    throw Stopped();
  }
}

inline DataTable data_of(const Table& table) {
  DataTable data;
  for (const auto& [name, cell] : table.columns) {
    std::vector<DataColumn::Cell>& cells = data.emplace_back(DataColumn{name}).cells;
    cells.reserve(table.rows);
    while (cells.size() < table.rows) {
      cells.push_back(cell(cells.size()));
    }
  }
  return data;
}

}  // namespace crosspoint
