#include "scenario/reading/levels.hpp"

#include <fmt/format.h>

#include "scenario/reading/fields.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t most_in_level = 65'536;

Register read_register(const Value& value) {
  static const auto named = one_of<Register>({{"spill", {2, 1}}, {"fall-through", {1, 0}}});
  if (const std::optional<Register> found = named.read(value)) {
    return *found;
  }
  if (value.table() == nullptr) {
    throw Complaint(
        fmt::format("{} is no register; it takes spill, fall-through or {{ slots = N, "
                    "latency = CYCLES }}",
                    to_toml(value)));
  }
  for (const Value::Entry& entry : *value.table()) {
    check_field_name(entry.name, {"slots", "latency"}, "a register");
  }
  return {read_field("slots", value.find("slots"), whole_numbers(1, most_in_level)),
          read_field("latency", value.find("latency"), whole_numbers(0, 1000))};
}

/// A single register needs no brackets.
HierarchyLevel::Registers read_registers(const Fields& level, const std::string& field,
                                         const HierarchyLevel::Registers& absent) {
  constexpr std::size_t most_registers = 16;
  const Value* value = level.find(field);
  if (value == nullptr) {
    return absent;
  }
  const Value::List items = value->list() != nullptr ? *value->list() : Value::List{*value};
  if (items.size() > most_registers) {
    throw level.complaint(fmt::format("{} takes up to {} registers", field, most_registers));
  }
  return level.in_context([&] { return mapped(items, read_register); });
}

HierarchyLevel::Way read_way(const Fields& level, const std::string& prefix,
                             const HierarchyLevel::Way& absent) {
  return {read_registers(level, prefix + "before", absent.before),
          read_registers(level, prefix + "between", absent.between),
          read_registers(level, prefix + "after", absent.after)};
}

HierarchyLevel read_level(const Fields& fields, bool is_tile) {
  const auto size = fields.read("size", whole_numbers(is_tile ? 1 : 2, most_in_level));
  if (!size) {
    throw fields.complaint(fmt::format("size must be given; it is the number of its {}",
                                       is_tile ? "processors" : "members"));
  }
  HierarchyLevel level{.name = fields.name(),
                       .size = *size,
                       .pairwise = fields.read("pairwise", flags()).value_or(false),
                       .radix = fields.read("radix", whole_numbers(2, most_in_level)).value_or(0),
                       .requests = read_way(fields, "", {})};
  level.ports = fields.read("ports", whole_numbers(1, most_in_level))
                    .value_or(level.pairwise ? level.size - 1 : 1);
  level.replies = read_way(fields, "reply_", level.requests);
  if (level.radix == 0 && !(level.requests.between.empty() && level.replies.between.empty())) {
    throw fields.complaint("a crossbar has no stages to put registers between; give a radix");
  }
  if (is_tile && (fields.find("ports") != nullptr || fields.find("pairwise") != nullptr)) {
    throw fields.complaint("the first level is the tile, which takes neither ports nor pairwise");
  }
  return level;
}

void check_ports(const HierarchyLevel& level, const Fields& fields, std::size_t processors) {
  const std::size_t per_plane = level.pairwise ? level.size - 1 : 1;
  if (level.ports % per_plane != 0) {
    throw fields.complaint(fmt::format(
        "ports = {} is no multiple of {}; a pairwise level has equally many for each other member",
        level.ports, per_plane));
  }
  if (level.ports / per_plane > processors) {
    throw fields.complaint(fmt::format(
        "ports = {} would leave some unused; a processor keeps to one, so a tile takes up to {}",
        level.ports, processors * per_plane));
  }
}

}  // namespace

bool Levels::has_register(bool (*test)(const Register&)) const {
  const auto has_one = [test](const HierarchyLevel::Way& way) {
    return std::ranges::any_of(way.before, test) || std::ranges::any_of(way.between, test) ||
           std::ranges::any_of(way.after, test);
  };
  return std::ranges::any_of(all, [&](const HierarchyLevel& level) {
    return has_one(level.requests) || has_one(level.replies);
  });
}

Levels read_levels(const Value& value) {
  constexpr std::size_t most_levels = 17;  // A tile, and as many as can double its processors.
  Levels levels{.written = value};
  for (const Fields& fields :
       fields_of_each(&value, "level",
                      {"size", "ports", "pairwise", "radix", "before", "between", "after",
                       "reply_before", "reply_between", "reply_after"},
                      most_levels)) {
    levels.all.push_back(read_level(fields, levels.all.empty()));
    check_ports(levels.all.back(), fields, levels.all.front().size);
  }
  return levels;
}

}  // namespace crosspoint
