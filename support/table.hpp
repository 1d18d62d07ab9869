#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace crosspoint {

/// Nothing, a whole number, a real or text.
using TableCell = std::variant<std::monostate, std::int64_t, double, std::string>;

/// A flat view of data kept elsewhere, which CSV, JSON and HDF5 all write from.
struct Table {
  struct Column {
    std::string name;
    std::function<TableCell(std::size_t row)> cell;
  };

  std::size_t rows = 0;
  std::vector<Column> columns;
};

/// The cell as text. A real gets the fewest digits that read back as the same number.
std::string to_text(const TableCell& cell);

/// A table that keeps its own cells.
Table table_of(const std::vector<std::string>& names, std::vector<std::vector<TableCell>> rows);

/// A column over a list of items, which must outlive it.
template <class Item>
Table::Column column_of(std::string name, const std::vector<Item>& items, const auto& cell_of) {
  return {std::move(name), [&items, cell_of](std::size_t row) -> TableCell {
            return std::invoke(cell_of, items[row]);
          }};
}

}  // namespace crosspoint
