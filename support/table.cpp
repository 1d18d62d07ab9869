#include "support/table.hpp"

#include <fmt/format.h>

#include <memory>

namespace crosspoint {
namespace {

struct CellFormatter {
  std::string operator()(std::monostate /*nothing*/) const { return ""; }
  std::string operator()(const std::string& text) const { return text; }
  std::string operator()(const auto& content) const { return fmt::to_string(content); }
};

}  // namespace

Table table_of(const std::vector<std::string>& names, std::vector<std::vector<TableCell>> rows) {
  Table table{rows.size()};
  const auto kept = std::make_shared<const std::vector<std::vector<TableCell>>>(std::move(rows));
  for (std::size_t column = 0; column < names.size(); ++column) {
    table.columns.push_back(
        {names[column], [kept, column](std::size_t row) { return (*kept)[row].at(column); }});
  }
  return table;
}

std::string to_text(const TableCell& cell) {
  return std::visit(CellFormatter{}, cell);
}

}  // namespace crosspoint
