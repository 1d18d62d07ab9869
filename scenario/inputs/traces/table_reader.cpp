#include "scenario/inputs/traces/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/labels.hpp"

namespace crosspoint {
namespace {

class TableReader final : public PieceReader {
 public:
  TableReader(std::string_view start, TableLayout layout, TraceBuilder& builder)
      : sheet_(start), layout_(std::move(layout)), builder_(&builder) {}

  void read(std::string_view piece) override {
    sheet_.continue_with(piece);
    while (sheet_.advance()) {
      if (sheet_.line() >= layout_.first_line && !repeats_header()) {
        builder_->move_to(sheet_.line());
        builder_->add(access());
      }
    }
  }

 private:
  using Access = TraceBuilder::Access;

  bool repeats_header() const {
    const char first = sheet_.text().front();
    return (first < '0' || first > '9') && std::ranges::equal(sheet_.cells(), layout_.header);
  }

  Access access() {
    const std::vector<Role>& roles = layout_.columns.roles;
    if (sheet_.cells().size() > roles.size()) {
      throw InputError(
          builder_->origin(),
          fmt::format("this row has {} cells, but traffic.file has {} columns; further "
                      "ones need a header or traffic.columns",
                      sheet_.cells().size(), roles.size()));
    }
    Access access;
    // A row that is no request may lack the other cells.
    for (std::size_t column = 0; column < roles.size(); ++column) {
      if (roles[column] == Role::operation && !sheet_.cell(column).empty()) {
        const Operation said = operation(column);
        if (said == Operation::none) {
          return {said};
        }
        access.operation = said == Operation::other ? access.operation : said;
      }
    }
    for (std::size_t column = 0; column < roles.size(); ++column) {
      read_cell(column, access);
    }
    return access;
  }

  void read_cell(std::size_t column, Access& access) {
    switch (const Role role = layout_.columns.roles[column]) {
      case Role::cycle:
        access.ticks = number(column, "cycle", Trace::last_tick);
        break;
      case Role::processor:
        access.sender = label(column, "processor", Trace::last_processor);
        break;
      case Role::thread:
        access.sender = label(column, "thread", UINT64_MAX);
        break;
      case Role::module:
        access.target = label(column, "module", UINT64_MAX);
        break;
      case Role::address:
        access.target = checked(builder_->addresses().read(sheet_.cell(column), builder_->origin()),
                                column, "address", UINT64_MAX);
        break;
      case Role::write:
      case Role::read:
        access.operation =
            flag(column) == (role == Role::write) ? Operation::write : Operation::read;
        break;
      case Role::operation:
      case Role::ignore:
        break;
    }
  }

  [[noreturn]] void refuse(std::size_t column, const std::string& rule) const {
    throw InputError(builder_->origin(), fmt::format("column {} holds {:?}, but {}", column + 1,
                                                     sheet_.cell(column), rule));
  }

  std::uint64_t checked(std::optional<std::uint64_t> value, std::size_t column, const char* name,
                        std::uint64_t most) const {
    if (!value || *value > most ||
        (!has_hex_prefix(sheet_.cell(column)) && sheet_.may_group_thousands(sheet_.cell(column)))) {
      refuse(column, fmt::format("the {} in traffic.file is a whole number from 0 to {}, without "
                                 "grouping",
                                 name, most));
    }
    return *value;
  }

  [[gnu::flatten]] static std::optional<std::uint64_t> plain_number(std::string_view text,
                                                                    std::uint64_t most) {
    const auto number = digits_of(text);
    return number <= most ? number : std::nullopt;
  }

  std::uint64_t number(std::size_t column, const char* name, std::uint64_t most) const {
    const auto plain = plain_number(sheet_.cell(column), most);
    return plain ? *plain : checked(whole_number_in(sheet_.cell(column)), column, name, most);
  }

  /// A number may follow a word, as in cpu3, if all of the column has that word.
  std::uint64_t label(std::size_t column, const char* name, std::uint64_t most) {
    std::optional<std::string>& word = words_[column];
    if (const auto plain = plain_number(sheet_.cell(column), most);
        plain && word && word->empty()) {
      return *plain;
    }
    const auto found = numbered_label(sheet_.cell(column));
    if (found && !word) {
      word = found->word;
    }
    if (found && found->word != *word) {
      refuse(column,
             fmt::format("its first label is of the form {}0; number them all alike", *word));
    }
    return checked(found ? std::optional(found->number) : std::nullopt, column, name, most);
  }

  Operation operation(std::size_t column) const {
    const auto meaning = operation_named(sheet_.cell(column));
    if (!meaning) {
      refuse(column,
             "an operation is a word such as read, write, R or W; remove the rows that are "
             "no requests, or replay them all with ignore in traffic.columns");
    }
    return *meaning;
  }

  bool flag(std::size_t column) const {
    const bool is_set = is_among(sheet_.cell(column), "1 1.0 true True TRUE yes");
    if (!is_set && !is_among(sheet_.cell(column), "0 0.0 false False FALSE no")) {
      refuse(column,
             "a flag for reads or writes is 0, 1, true or false; traffic.columns can ignore it");
    }
    return is_set;
  }

  Spreadsheet sheet_;
  TableLayout layout_;
  TraceBuilder* builder_;
  std::vector<std::optional<std::string>> words_{layout_.columns.roles.size()};
};

TraceBuilder::Sender sender_in(const Columns& columns) {
  if (columns.has(Role::processor)) {
    return TraceBuilder::Sender::processor;
  }
  return columns.has(Role::thread) ? TraceBuilder::Sender::thread : TraceBuilder::Sender::file;
}

}  // namespace

std::unique_ptr<PieceReader> make_table_reader(std::string_view start, const TableSample& sample,
                                               TableLayout layout, TraceBuilder& builder) {
  const Columns& columns = layout.columns;
  const bool is_log = is_event_log(sample);
  builder.set_layout(
      {.format = is_log ? layout.title : fmt::format("{} ({})", layout.title, columns.text()),
       .timing = columns.has(Role::cycle) ? TraceTiming::absolute : TraceTiming::none,
       .sender = sender_in(columns),
       .holds_addresses = columns.has(Role::address),
       .has_operations = !is_log && (columns.has(Role::operation) || columns.has(Role::write) ||
                                     columns.has(Role::read))});
  if (const auto address = columns.find(Role::address)) {
    builder.addresses().begin_file(layout.address_base, sample.column(*address));
  }
  builder.counts_in(layout.time_unit);
  for (const std::string& warning : layout.warnings) {
    builder.warn(warning);
  }
  return std::make_unique<TableReader>(start, std::move(layout), builder);
}

}  // namespace crosspoint
