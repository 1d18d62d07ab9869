#include "crosspoint/report/data_formats.hpp"

#include <iomanip>
#include <nlohmann/json.hpp>

namespace crosspoint {
namespace {

void write_csv_cell(std::ostream& out, const Cell& cell) {
  std::string text = to_text(cell);
  if (std::holds_alternative<std::string>(cell) && text.find_first_of("=+-@\t\r") == 0) {
    text.insert(0, 1, '\'');
  }
  if (text.find_first_of(",\"\r\n") == std::string::npos) {
    out << text;
  } else {
    out << std::quoted(text, '"', '"');
  }
}

void write_csv_line(std::ostream& out, const Table& table, const auto& cell_of) {
  const char* separator = "";
  for (const Table::Column& column : table.columns) {
    out << std::exchange(separator, ",");
    write_csv_cell(out, cell_of(column));
  }
  out << '\n';
}

struct ToJson {
  nlohmann::ordered_json operator()(std::monostate /*nothing*/) const { return nullptr; }
  nlohmann::ordered_json operator()(const std::string& text) const {
    return text.empty() ? nlohmann::ordered_json() : nlohmann::ordered_json(text);
  }
  nlohmann::ordered_json operator()(auto number) const { return number; }
};

}  // namespace

void write_csv(std::ostream& out, const Table& table) {
  write_csv_line(out, table, [](const Table::Column& column) { return column.name; });
  for (std::size_t row = 0; row < table.rows; ++row) {
    write_csv_line(out, table, [row](const Table::Column& column) { return column.cell(row); });
  }
}

void write_json(std::ostream& out, const Table& table) {
  out << '[';
  for (std::size_t row = 0; row < table.rows; ++row) {
    nlohmann::ordered_json object;
    for (const Table::Column& column : table.columns) {
      object[column.name] = std::visit(ToJson{}, column.cell(row));
    }
    out << (row == 0 ? "\n" : ",\n")
        << object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
  out << "\n]\n";
}

}  // namespace crosspoint
