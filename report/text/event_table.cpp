#include <array>
#include <map>

#include "report/text/tables.hpp"

namespace crosspoint {
namespace {

using Kind = Event::Kind;
using Whole = std::int64_t;

std::string name_of(Kind kind) {
  constexpr std::array names{"generated", "moved",  "refused",   "returned", "lost",
                             "arrived",   "served", "delivered", "merged",   "split"};
  return names.at(static_cast<std::size_t>(kind));
}

TableCell if_present(bool present, std::size_t number) {
  return present ? TableCell(static_cast<Whole>(number)) : TableCell();
}

bool has_place(const Event& event) {
  return event.kind == Kind::moved || event.kind == Kind::refused || event.kind == Kind::merged ||
         event.kind == Kind::split;
}

}  // namespace

Table event_table(const std::vector<Event>& events) {
  const auto identity = [](const Event& event) {
    return std::pair(event.packet.request.birth, event.packet.processor);
  };
  std::map<std::pair<Cycle, std::uint32_t>, Whole> numbers;
  for (const Event& event : events) {
    numbers.try_emplace(identity(event), numbers.size());
  }
  Table table{events.size()};
  const auto add = [&](const char* name, const auto& cell_of) {
    table.columns.push_back(column_of(name, events, cell_of));
  };
  add("cycle", [](const Event& event) { return Whole{event.cycle}; });
  add("event", [](const Event& event) { return name_of(event.kind); });
  add("request", [numbers = std::move(numbers), identity](const Event& event) {
    return numbers.at(identity(event));
  });
  add("processor", [](const Event& event) { return Whole{event.packet.processor}; });
  add("module", [](const Event& event) { return Whole{event.packet.request.module}; });
  add("class", [](const Event& event) { return Whole{event.packet.priority + 1}; });
  add("direction",
      [](const Event& event) { return std::string(event.packet.is_reply ? "reply" : "request"); });
  add("stage", [](const Event& event) { return if_present(has_place(event), event.place.stage); });
  add("line", [](const Event& event) { return if_present(has_place(event), event.place.line); });
  add("delay", [](const Event& event) {
    return if_present(event.kind == Kind::delivered && event.duration > 0, event.duration);
  });
  return table;
}

}  // namespace crosspoint
