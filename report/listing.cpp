#include "crosspoint/report/listing.hpp"

#include "crosspoint/models/catalogue.hpp"
#include "crosspoint/report/text_grid.hpp"
#include "crosspoint/scenario/document.hpp"
#include "crosspoint/scenario/patterns.hpp"

namespace crosspoint {
namespace {

struct Example {
  std::string name;
  std::string text;
};

Table keys() {
  const auto& all = all_keys();
  const auto default_of = [](const Key& key) {
    return key.required ? "none" : to_label(key.field.get({}));
  };
  return {all.size(),
          {column_of("name", all, &Key::name), column_of("description", all, &Key::help),
           column_of("takes", all, [](const Key& key) { return key.field.allowed; }),
           column_of("default", all, default_of),
           column_of("applies", all, [](const Key& key) { return key.applies.text; })}};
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
  static const std::vector<Example> all{
#include "examples.inc"
  };
  const auto title = [](const Example& each) { return parse_document(each.text, each.name).title; };
  const auto file = [](const Example& each) { return "data/examples/" + each.name + ".toml"; };
  return {all.size(),
          {column_of("name", all, &Example::name), column_of("description", all, title),
           column_of("file", all, file)}};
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
  const Table table = topic.table();
  out << topic.name << ":\n";
  for (std::size_t row = 0; row < table.rows; ++row) {
    out << "  " << to_text(table.columns[0].cell(row)) << '\n';
    write_wrapped(out, to_text(table.columns[1].cell(row)), 6);
    for (std::size_t column = 2; column < table.columns.size(); ++column) {
      if (const std::string text = to_text(table.columns[column].cell(row)); !text.empty()) {
        write_wrapped(out, table.columns[column].name + ": " + text, 6);
      }
    }
  }
}

}  // namespace crosspoint
