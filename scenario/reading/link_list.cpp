#include "scenario/reading/link_list.hpp"

#include <fmt/format.h>

#include <charconv>
#include <map>

#include "scenario/reading/fields.hpp"
#include "support/spreadsheet.hpp"
#include "topologies/paths/shortest_paths.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t most_listed = 65'536;

/// In the order of a list, and of the columns of a file without a header.
const std::vector<std::string>& link_fields() {
  static const std::vector<std::string> fields{"from", "to", "delay", "slots", "one_way"};
  return fields;
}

/// Processors or modules, such as "p3" or "m0..7".
struct TerminalRange {
  bool are_modules;
  std::size_t first;
  std::size_t last;
};

std::optional<TerminalRange> terminals_named(const std::string& name) {
  const char* const end = name.data() + name.size();
  TerminalRange range{name.starts_with('m') || name.starts_with('M')};
  if (name.size() < 2 || (!range.are_modules && name[0] != 'p' && name[0] != 'P')) {
    return std::nullopt;
  }
  auto read = std::from_chars(name.data() + 1, end, range.first);
  range.last = range.first;
  if (read.ec == std::errc{} && std::string_view(read.ptr, end).starts_with("..")) {
    read = std::from_chars(read.ptr + 2, end, range.last);
    if (read.ptr != end || read.ec == std::errc::invalid_argument || range.last < range.first) {
      throw Complaint(fmt::format("{} is no range; write it as in p0..3", name));
    }
  }
  if (read.ptr != end) {
    return std::nullopt;
  }
  if (read.ec != std::errc{} || range.last >= most_listed) {
    throw Complaint(fmt::format("{} is past the limit of {} terminals", name, most_listed));
  }
  return range;
}

class LinkCollector {
 public:
  /// `fields` is a table.
  void add(const Value& fields) {
    for (const Value::Entry& entry : *fields.table()) {
      check_field_name(entry.name, link_fields(), "a link");
    }
    const std::string from = end_of(fields, "from");
    const std::string to = end_of(fields, "to");
    LinkList::Link link{
        .delay = number(fields, "delay", 1000),
        .slots = number(fields, "slots", most_listed),
        .one_way = read_field("one_way", fields.find("one_way"), flags()).value_or(false)};
    const auto sources = terminals_named(from);
    const auto destinations = terminals_named(to);
    if (from == to) {
      throw Complaint(fmt::format("{} cannot be linked to itself", from));
    }
    if (sources && destinations) {
      throw Complaint(fmt::format("{} cannot be linked to {} without a switch between", from, to));
    }
    if ((sources || destinations) && (link.delay > 1 || link.slots > 0)) {
      throw Complaint("only a link between switches has a delay or slots of its own");
    }
    if (sources || destinations) {
      attach(sources ? *sources : *destinations, switch_named(sources ? to : from));
      return;
    }
    if (list_.links.size() == most_listed) {
      throw Complaint(fmt::format("a graph takes up to {} links between switches", most_listed));
    }
    link.from = switch_named(from);
    link.to = switch_named(to);
    list_.links.push_back(link);
  }

  LinkList finish() && {
    for (const auto& [switches, letter] :
         {std::pair(&list_.processors, 'p'), {&list_.modules, 'm'}}) {
      if (const auto gap = std::ranges::find(*switches, nowhere);
          switches->empty() || gap != switches->end()) {
        throw Complaint(
            fmt::format("{}{} has no link; the processors are p0, p1 and so on, and "
                        "the modules m0, m1 and so on",
                        letter, gap - switches->begin()));
      }
    }
    return std::move(list_);
  }

 private:
  static constexpr std::uint32_t nowhere = UINT32_MAX;

  static std::string end_of(const Value& fields, const char* field) {
    const Value* value = fields.find(field);
    if (value == nullptr || (value->text() == nullptr && !value->whole_number()) ||
        to_label(*value).empty()) {
      throw Complaint("a link needs two names, from and to");
    }
    return to_label(*value);
  }

  static std::uint32_t number(const Value& fields, const char* field, std::size_t most) {
    return static_cast<std::uint32_t>(
        read_field(field, fields.find(field), whole_numbers(1, most)).value_or(0));
  }

  std::uint32_t switch_named(const std::string& name) {
    const auto [entry, is_new] = numbers_.try_emplace(name, numbers_.size());
    if (is_new) {
      list_.names.push_back(name);
    }
    if (numbers_.size() > most_searched_switches) {
      throw Complaint(fmt::format("a graph takes up to {} switches", most_searched_switches));
    }
    return entry->second;
  }

  void attach(TerminalRange range, std::uint32_t node) {
    std::vector<std::uint32_t>& switches = range.are_modules ? list_.modules : list_.processors;
    switches.resize(std::max(switches.size(), range.last + 1), nowhere);
    for (std::size_t index = range.first; index <= range.last; ++index) {
      // A list that gives each link both ways names a terminal twice.
      if (switches[index] != nowhere && switches[index] != node) {
        throw Complaint(fmt::format("{}{} is linked to {} already, and has only one link",
                                    range.are_modules ? 'm' : 'p', index,
                                    list_.names[switches[index]]));
      }
      switches[index] = node;
    }
  }

  LinkList list_;
  std::map<std::string, std::uint32_t> numbers_;
};

/// The field that a header's cell stands for, or the cell itself.
std::string field_of_column(const std::string& cell) {
  static const std::vector<std::pair<std::string, std::string>> others{
      {"source", "from"}, {"src", "from"},      {"target", "to"},    {"destination", "to"},
      {"dst", "to"},      {"latency", "delay"}, {"buffer", "slots"}, {"from", "from"},
      {"to", "to"},       {"delay", "delay"},   {"slots", "slots"},  {"one_way", "one_way"}};
  const auto found =
      std::ranges::find_if(others, [&](const auto& each) { return same_name(cell, each.first); });
  return found == others.end() ? cell : found->second;
}

Value value_of_cell(const std::string& column, const std::string& cell) {
  const std::optional<double> number = Spreadsheet::number(cell);
  if (column == "one_way") {
    const bool yes = number == 1 || same_name(cell, "true") || same_name(cell, "yes");
    const bool no = number == 0 || same_name(cell, "false") || same_name(cell, "no");
    return yes || no ? Value{yes} : Value{cell};
  }
  // In a number of cycles or slots, a mark before three digits can only group thousands.
  const bool is_grouped = cell.size() > 4 && cell.find_first_of(".,") == cell.size() - 4;
  return number && !is_grouped && column != "from" && column != "to" ? Value{*number} : Value{cell};
}

Value fields_of_row(const std::vector<std::string>& columns,
                    const std::vector<std::string>& cells) {
  if (cells.size() > columns.size()) {
    throw Complaint(fmt::format("the row has {} cells, but there are {} columns", cells.size(),
                                columns.size()));
  }
  Value::Table fields;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    // A column without a name holds the numbers of the rows.
    if (!cells[index].empty() && !columns[index].empty()) {
      fields.push_back({columns[index], value_of_cell(columns[index], cells[index])});
    }
  }
  return {fields};
}

/// Empty unless the row is a header.
std::vector<std::string> columns_in(const std::vector<std::string>& cells) {
  std::vector<std::string> columns = mapped(cells, field_of_column);
  if (std::ranges::count(columns, "from") + std::ranges::count(columns, "to") == 0) {
    return {};
  }
  for (const std::string& column : columns) {
    check_field_name(column.empty() ? "from" : column, link_fields(), "a link");
    if (!column.empty() && std::ranges::count(columns, column) > 1) {
      throw Complaint(fmt::format("the header has {} twice", column));
    }
  }
  return columns;
}

Value fields_of_item(const Value& item) {
  if (item.table() != nullptr) {
    return item;
  }
  if (item.list() == nullptr || item.list()->size() > link_fields().size()) {
    throw Complaint("a link is [FROM, TO], or a table with from, to, delay, slots and one_way");
  }
  Value::Table fields;
  for (const Value& value : *item.list()) {
    fields.push_back({link_fields()[fields.size()], value});
  }
  return {fields};
}

}  // namespace

LinkList read_links(const Value::List& items) {
  LinkCollector collector;
  for (std::size_t number = 1; const Value& item : items) {
    try {
      collector.add(fields_of_item(item));
      ++number;
    } catch (const Complaint& complaint) {
      throw Complaint(fmt::format("link {}, {}: {}", number, to_toml(item), complaint.what()));
    }
  }
  return std::move(collector).finish();
}

LinkList parse_links(std::string_view text, const std::string& file_name) {
  LinkCollector collector;
  Spreadsheet sheet(text);
  Origin origin{file_name};
  try {
    std::optional<Spreadsheet::Row> row = sheet.next_row();
    origin.line = row ? row->line : 0;
    const auto header = row ? columns_in(row->cells) : std::vector<std::string>{};
    for (row = header.empty() ? row : sheet.next_row(); row; row = sheet.next_row()) {
      origin.line = row->line;
      collector.add(fields_of_row(header.empty() ? link_fields() : header, row->cells));
    }
    origin.line = 0;
    return std::move(collector).finish();
  } catch (const Complaint& complaint) {
    throw InputError(origin, complaint.what());
  }
}

}  // namespace crosspoint
