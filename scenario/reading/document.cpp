#include "scenario/reading/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "scenario/measures.hpp"
#include "scenario/reading/toml_text.hpp"
#include "support/lists.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// A TOML node under its full dotted name.
struct Entry {
  std::string name;
  const toml::node* node;
  Origin origin;

  /// A node inside this entry, with its own line unless the entry comes from an option.
  Entry part(const toml::node& inner) const {
    return {name, &inner, {origin.source, origin.line == 0 ? 0 : inner.source().begin.line}};
  }
};

bool is_section(const std::string& name) {
  return name == "search" || std::ranges::any_of(all_keys(), [&](const Key& key) {
           return key.name.starts_with(name + ".");
         });
}

/// Whether the inside of a table is read as further parts of a key's name. An empty one is not,
/// unless it is a section, so that it is reported like any unknown key.
bool nests_keys(const std::string& name, const toml::table& table) {
  return find_key(name) == nullptr && (is_section(name) || !(table.empty() || table.is_inline()));
}

/// Lists the keys of `table` by their full names, whether they are written in sections, with dots
/// or in quotes.
void flatten(const toml::table& table, const std::string& prefix, const std::string& file_name,
             std::vector<Entry>& entries) {
  for (const auto& [part, node] : table) {
    const std::string name = prefix + std::string(part.str());
    if (node.is_table() && nests_keys(name, *node.as_table())) {
      flatten(*node.as_table(), name + ".", file_name, entries);
    } else {
      entries.push_back({name, &node, {file_name, part.source().begin.line}});
    }
  }
}

std::vector<Entry> entries_of(const toml::table& table, const std::string& file_name) {
  std::vector<Entry> entries;
  flatten(table, "", file_name, entries);
  std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return entry.origin.line; });
  std::map<std::string_view, std::size_t> lines;
  for (const Entry& entry : entries) {
    if (const auto [first, is_new] = lines.emplace(entry.name, entry.origin.line); !is_new) {
      throw InputError(entry.origin,
                       fmt::format("{} is already given on line {}", entry.name, first->second));
    }
  }
  return entries;
}

Value value_of(const Entry& entry) {
  const toml::node& node = *entry.node;
  if (const auto* array = node.as_array()) {
    return {mapped(*array, [&](const toml::node& item) { return value_of(entry.part(item)); })};
  }
  if (const auto* table = node.as_table()) {
    Value::Table entries;
    for (const auto& [name, item] : *table) {
      entries.push_back({std::string(name.str()), value_of(entry.part(item))});
    }
    return {entries};
  }
  if (const auto* text = node.as_string()) {
    return {text->get()};
  }
  if (const auto* whole = node.as_integer()) {
    return {whole->get()};
  }
  if (const auto* real = node.as_floating_point()) {
    return {real->get()};
  }
  if (const auto* flag = node.as_boolean()) {
    return {flag->get()};
  }
  throw InputError(entry.origin, entry.name + " cannot be a date; put text in quotes");
}

Setting setting_of(const Entry& entry) {
  const Key& key = key_named(entry.name, entry.origin);
  return {key, value_of(entry), entry.origin};
}

std::string text_of(const Entry& entry) {
  if (!entry.node->is_string()) {
    throw InputError(entry.origin, entry.name + " takes text in quotes");
  }
  return entry.node->as_string()->get();
}

std::vector<std::string> measures_of(const Entry& entry) {
  const auto* array = entry.node->as_array();
  if (array == nullptr || !array->is_homogeneous(toml::node_type::string)) {
    throw InputError(entry.origin, "measures takes a list of names in quotes");
  }
  std::vector<std::string> names;
  for (const toml::node& item : *array) {
    check_measure_name(names.emplace_back(item.as_string()->get()), entry.origin);
  }
  return names;
}

/// Reads the title, the measures or a key of [search]. Returns false for any other entry.
bool read_heading(const Entry& entry, Document& document) {
  if (entry.name == "title") {
    document.title = text_of(entry);
  } else if (entry.name == "measures") {
    document.measures = measures_of(entry);
  } else if (entry.name.starts_with("search.")) {
    document.search[entry.name] = {value_of(entry), entry.origin};
  } else {
    return false;
  }
  return true;
}

Sweep sweep_of(const Entry& entry) {
  const Key& key = key_named(entry.name, entry.origin);
  const auto* array = entry.node->as_array();
  if (array == nullptr || array->empty()) {
    return sweep_over(key, {value_of(entry), entry.origin});
  }
  if (array->size() > most_points) {
    throw InputError(entry.origin, fmt::format("the sweep over {} has more than {} values",
                                               key.name, most_points));
  }
  // The values are read one by one, so that an error names the line of its value.
  return {mapped(*array, [&](const toml::node& item) { return setting_of(entry.part(item)); })};
}

void read_sweeps(const toml::node& node, const std::string& file_name, Document& document) {
  if (!node.is_table()) {
    throw InputError({file_name, node.source().begin.line}, "sweep is a section: write [sweep]");
  }
  for (const Entry& entry : entries_of(*node.as_table(), file_name)) {
    document.sweeps.push_back(sweep_of(entry));
  }
}

Case case_of(const toml::table& table, const std::string& file_name) {
  Case result;
  for (const Entry& entry : entries_of(table, file_name)) {
    if (entry.name == "name") {
      result.name = text_of(entry);
    } else {
      result.settings.push_back(setting_of(entry));
    }
  }
  return result;
}

void read_cases(const toml::node& node, const std::string& file_name, Document& document) {
  if (!node.is_array_of_tables()) {
    throw InputError({file_name, node.source().begin.line}, "each case begins with [[case]]");
  }
  if (node.as_array()->size() > most_points) {
    throw InputError({file_name}, fmt::format("there are more than {} cases", most_points));
  }
  std::set<std::string> names;
  for (const toml::node& item : *node.as_array()) {
    Case next = case_of(*item.as_table(), file_name);
    if (next.name.empty() || !names.insert(next.name).second) {
      throw InputError({file_name, item.source().begin.line},
                       "this case needs a name that no other case has");
    }
    document.cases.push_back(std::move(next));
  }
}

}  // namespace

std::size_t forget(Document& document, const Key& key) {
  const auto of_key = [&](const auto& item) { return &item.key() == &key; };
  std::erase_if(document.settings, of_key);
  for (Case& each : document.cases) {
    std::erase_if(each.settings, of_key);
  }
  const auto place = std::ranges::find_if(document.sweeps, of_key) - document.sweeps.begin();
  std::erase_if(document.sweeps, of_key);
  return static_cast<std::size_t>(place);
}

Value parse_table(std::string_view text, const std::string& file_name) {
  const toml::table root = parse_toml(text, file_name);
  return value_of({"", &root, {file_name}});
}

Value parse_value(std::string_view text, const Origin& origin) {
  const toml::table holder = parse_toml_value(text);
  return value_of({std::string(text), holder.get("value"), {origin.text()}});
}

Document parse_document(std::string_view text, const std::string& file_name) {
  toml::table root = parse_toml(text, file_name);
  Document document;
  if (const toml::node* sweeps = root.get("sweep")) {
    read_sweeps(*sweeps, file_name, document);
    root.erase("sweep");
  }
  if (const toml::node* cases = root.get("case")) {
    read_cases(*cases, file_name, document);
    root.erase("case");
  }
  for (const Entry& entry : entries_of(root, file_name)) {
    if (!read_heading(entry, document)) {
      document.settings.push_back(setting_of(entry));
    }
  }
  return document;
}

void apply_override(Document& document, const std::string& assignment) {
  const Origin origin{"--set"};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) {
    throw InputError(origin, fmt::format("{:?} is not of the form KEY=VALUE", assignment));
  }
  const toml::table holder = parse_toml_value(trimmed(assignment.substr(equals + 1)));
  Entry entry{std::string(trimmed(assignment.substr(0, equals))), holder.get("value"), origin};

  const bool left_out = trimmed(assignment.substr(equals + 1)).empty();
  if (read_heading(entry, document)) {
    if (left_out) {
      document.search.erase(entry.name);
    }
    return;
  }
  if (left_out) {
    forget(document, key_named(entry.name, origin));
  } else if (constexpr std::string_view prefix = "sweep."; entry.name.starts_with(prefix)) {
    entry.name.erase(0, prefix.size());
    Sweep sweep = sweep_of(entry);
    const auto place = static_cast<std::ptrdiff_t>(forget(document, sweep.key()));
    document.sweeps.insert(document.sweeps.begin() + place, std::move(sweep));
  } else {
    Setting setting = setting_of(entry);
    forget(document, setting.key());
    document.settings.push_back(std::move(setting));
  }
}

}  // namespace crosspoint
