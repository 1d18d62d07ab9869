#include "report/listing.hpp"

#include <filesystem>

#include "campaign/papers/shipped.hpp"
#include "campaign/search/search_request.hpp"
#include "models/catalogue.hpp"
#include "report/text/text_grid.hpp"
#include "scenario/traffic/patterns.hpp"

namespace crosspoint {
namespace {

Table keys() {
  std::vector<std::vector<TableCell>> rows;
  for (const Key& key : all_keys()) {
    rows.push_back({key.name, key.help, key.field.allowed,
                    key.required ? "none" : to_label(key.field.get({})), key.applies.text});
  }
  for (const SearchKey& key : all_search_keys()) {
    rows.push_back({key.name, key.help, key.allowed, key.default_value, key.applies()});
  }
  return table_of({"name", "description", "takes", "default", "applies"}, std::move(rows));
}

Table measures() {
  const auto& all = all_quantities();
  return {all.size(),
          {column_of("name", all, &QuantityInfo::name),
           column_of("description", all, &QuantityInfo::help),
           column_of("unit", all, &QuantityInfo::unit)}};
}

Table models() {
  const auto& all = all_models();
  return {all.size(),
          {column_of("name", all, &Model::name), column_of("description", all, &Model::summary),
           column_of("source", all, &Model::citation)}};
}

Table patterns() {
  const auto& all = all_patterns();
  return {all.size(),
          {column_of("name", all, &Pattern::name), column_of("description", all, &Pattern::help)}};
}

Table examples() {
  std::vector<std::vector<TableCell>> rows;
  for (const auto& [file, text] : shipped_examples()) {
    if (const std::filesystem::path path = file; path.extension() == ".toml") {
      rows.push_back({path.stem().string(), parse_document(text, path).title,
                      "data/examples/" + path.string()});
    }
  }
  return table_of({"name", "description", "file"}, std::move(rows));
}

}  // namespace

const std::vector<Topic>& all_topics() {
  static const std::vector<Topic> topics{{"keys", keys},
                                         {"measures", measures},
                                         {"models", models},
                                         {"patterns", patterns},
                                         {"examples", examples}};
  return topics;
}

void write_listing(std::ostream& out, const Topic& topic) {
  constexpr std::size_t indent = 6;
  const Table table = topic.table();
  out << topic.name << ":\n";
  for (std::size_t row = 0; row < table.rows; ++row) {
    out << "  " << to_text(table.columns[0].cell(row)) << '\n';
    write_wrapped(out, to_text(table.columns[1].cell(row)), indent);
    for (std::size_t column = 2; column < table.columns.size(); ++column) {
      if (const std::string text = to_text(table.columns[column].cell(row)); !text.empty()) {
        write_wrapped(out, table.columns[column].name + ": " + text, indent);
      }
    }
  }
}

}  // namespace crosspoint
