#include "scenario/inputs/traces/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <climits>

#include "scenario/inputs/labels.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

struct RoleNames {
  Role role;
  int rank;  ///< If two columns say the same, the one of lower rank is taken.
  std::string_view names;
};

constexpr std::array<RoleNames, 15> role_names{{
    {Role::cycle, 0, "cycle"},
    {Role::cycle, 1, "time"},
    {Role::cycle, 2,
     "cycles cyc clock clk tick ticks timestamp ts t issuecycle issuetime arrivalcycle arrivaltime "
     "startcycle starttime simtime"},
    {Role::processor, 0, "processor"},
    {Role::processor, 1, "core cpu"},
    {Role::processor, 2,
     "proc pe coreid cpuid procid hart hartid src source srcid from master initiator requester "
     "requestor node srcnode sourcenode sm"},
    {Role::thread, 3, "thread threadid tid"},
    {Role::module, 0, "module bank"},
    {Role::address, 0, "address addr"},
    {Role::address, 1,
     "adr paddr physaddr physicaladdress memaddr memoryaddress dataaddr hexaddr hexaddress"},
    {Role::address, 2, "vaddr virtaddr virtualaddress"},
    {Role::module, 3, "bankid dst dest destination dstid to target slave memory dstnode destnode"},
    {Role::operation, 0,
     "op operation opcode optype rw readwrite type kind cmd command access accesstype reqtype "
     "requesttype event memop rdwr wen wren"},
    {Role::write, 0, "write iswrite we wr store isstore"},
    {Role::read, 0, "read isread rd isload"},
}};

constexpr std::string_view without_bearing =
    "size bytes length len flits pc ip data value flags id index seq request req latency delay "
    "class priority hit miss comment note unnamed0";

const RoleNames* names_for(std::string_view cell) {
  const Heading heading(cell);
  const auto* const found = std::ranges::find_if(
      role_names, [&](const RoleNames& each) { return heading.is_one_of(each.names); });
  return found == role_names.end() ? nullptr : found;
}

/// Roles that say the same thing in different ways.
Role family_of(Role role) {
  switch (role) {
    case Role::thread:
      return Role::processor;
    case Role::address:
      return Role::module;
    case Role::read:
      return Role::write;
    default:
      return role;
  }
}

std::ptrdiff_t count_family(const Columns& columns, Role family) {
  return std::ranges::count(columns.roles, family, family_of);
}

/// There may be several operations, such as an event and a command.
bool is_sound(const Columns& columns) {
  return count_family(columns, Role::module) == 1 && count_family(columns, Role::cycle) <= 1 &&
         count_family(columns, Role::processor) <= 1;
}

}  // namespace

std::vector<std::string> column_roles() {
  return {"cycle",     "processor", "thread", "module", "address",
          "operation", "write",     "read",   "ignore"};
}

std::optional<Role> role_named(std::string_view heading) {
  if (const RoleNames* names = names_for(heading)) {
    return names->role;
  }
  const bool is_idle = heading.empty() || Heading(heading).is_one_of(without_bearing);
  return is_idle ? std::optional(Role::ignore) : std::nullopt;
}

Columns Columns::from_key(const std::vector<std::string>& words) {
  std::vector<std::string> roles = column_roles();
  const Columns columns{mapped(
      words, [&](const std::string& word) { return static_cast<Role>(add_unique(roles, word)); })};
  if (!is_sound(columns)) {
    throw InputError(
        fmt::format("traffic.columns has {}, but needs one module or address, and at "
                    "most one cycle and one processor or thread",
                    columns.text()));
  }
  return columns;
}

Columns Columns::from_header(const std::vector<std::string>& header, const Origin& origin) {
  const auto names = mapped(header, names_for);
  std::array<int, static_cast<std::size_t>(Role::ignore)> best_ranks{};
  best_ranks.fill(INT_MAX);
  const auto best_rank = [&](const RoleNames* of) -> int& {
    return best_ranks[static_cast<std::size_t>(family_of(of->role))];
  };
  for (const RoleNames* each : names) {
    if (each != nullptr) {
      best_rank(each) = std::min(best_rank(each), each->rank);
    }
  }
  const Columns columns{mapped(names, [&](const RoleNames* each) {
    return each != nullptr && each->rank == best_rank(each) ? each->role : Role::ignore;
  })};
  const auto refuse = [&](const std::string& fault) {
    throw InputError(origin, fmt::format("the header of traffic.file has {}, {}; name each column "
                                         "with traffic.columns",
                                         fmt::join(header, ", "), fault));
  };
  if (!is_sound(columns)) {
    refuse("but needs one of module and address, and at most one cycle and one processor");
  }
  const auto unknown =
      std::ranges::find_if(header, [](const auto& cell) { return !role_named(cell); });
  for (const Role role : {Role::cycle, Role::processor}) {
    if (unknown != header.end() && count_family(columns, role) == 0) {
      refuse(fmt::format("where {} may or may not be the {}", *unknown, Columns{{role}}.text()));
    }
  }
  return columns;
}

std::optional<std::size_t> Columns::find(Role role) const {
  const auto place = static_cast<std::size_t>(std::ranges::find(roles, role) - roles.begin());
  return place < roles.size() ? std::optional(place) : std::nullopt;
}

std::string Columns::text() const {
  const auto words = column_roles();
  const auto word_for = [&](Role role) { return words[static_cast<std::size_t>(role)]; };
  return fmt::to_string(fmt::join(mapped(roles, word_for), ", "));
}

}  // namespace crosspoint
