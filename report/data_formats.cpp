#include "report/data_formats.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

namespace crosspoint {
namespace {

void append_cell(std::string& line, const TableCell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) {
    line += to_text(cell);
    return;
  }
  const bool quoted = text->find_first_of(",\"\r\n") != std::string::npos;
  line += quoted ? "\"" : "";
  line += text->substr(0, 1).find_first_of("=+-@\t\r") == 0 ? "'" : "";
  line += quoted ? boost::replace_all_copy(*text, "\"", "\"\"") + '"' : *text;
}

void write_csv_line(std::ostream& out, const Table& table, const auto& cell_of) {
  std::string line;
  for (const Table::Column& column : table.columns) {
    append_cell(line, cell_of(column));
    line += &column == &table.columns.back() ? '\n' : ',';
  }
  out << line;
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
