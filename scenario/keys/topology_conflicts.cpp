// What a topology does not go with.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scenario/keys/consistency.hpp"
#include "scenario/keys/keys.hpp"
#include "scenario/link_times.hpp"
#include "scenario/reach.hpp"
#include "support/lists.hpp"
#include "support/memo.hpp"
#include "topologies/paths/dependencies.hpp"

namespace crosspoint {
namespace {

using Found = std::optional<Conflict>;

/// Among wires, the keys of links describe only the registers that leave them open.
Found in_unused_link_keys(const Scenario& scenario) {
  const Levels& levels = scenario.network.levels;
  for (const auto& [key, is_used] :
       {std::pair{"network.buffer",
                  levels.has_register([](const Register& each) { return !each.slots; })},
        {"network.link_delay",
         levels.has_register([](const Register& each) { return !each.latency; })},
        {"network.credit_delay", levels.has_registers()}}) {
    if (!is_used && find_key(key)->departs(scenario)) {
      return {{key,
               "has no effect: it applies to the registers of a hierarchy that do not give "
               "their own value, and network.level has none"}};
    }
  }
  return std::nullopt;
}

Found in_registers(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (!network.replied() && std::ranges::any_of(network.levels.all, [](const auto& level) {
        return level.replies != level.requests;
      })) {
    return {{"network.level", "the registers for replies need network.replies = true", true}};
  }
  if (network.has_wires()) {
    if (network.admission == Admission::same_cycle) {
      return {{"network.admission",
               "does not go with a hierarchy, whose packets cross several switches in a cycle"}};
    }
    if (network.transfer_cycles() > 1) {
      return {{"network.transfer",
               "does not go with a hierarchy, whose wires pass a flit in every cycle"}};
    }
    return in_unused_link_keys(scenario);
  }
  if (!network.buffered() && network.levels.has_registers()) {
    return {{"network.level", "registers need clocked packet switches with buffers", true}};
  }
  if (network.levels.has_register([](const Register& each) { return each.latency == 0U; })) {
    return {
        {"network.level",
         "a register without latency needs blocking switches with input buffers, and no speed-up",
         true}};
  }
  return std::nullopt;
}

/// Links without a delay need switches that can act one after another, from the first stage on.
Found in_instant_links(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (!has_instant_links(network)) {
    return std::nullopt;
  }
  if (!network.has_control(Buffering::Control::fifo) || network.combines() || network.sped_up()) {
    return {{"network.link_delay",
             "needs first-in, first-out queues, so it does not go with queues for each output, "
             "virtual channels, combining or a speed-up"}};
  }
  if (!network.levels.all.empty()) {
    return {{"network.link_delay",
             "does not go with a hierarchy, whose registers in network.level can each have a "
             "latency of 0"}};
  }
  if (network.admission == Admission::same_cycle) {
    return {{"network.link_delay",
             "lets the first stage act first, and same-cycle admission needs the last to"}};
  }
  return std::nullopt;
}

bool lists_a_link_with(const Network& network, std::uint32_t LinkList::Link::*field) {
  return network.links.list.value &&
         std::ranges::any_of(network.links.list->links,
                             [field](const LinkList::Link& link) { return link.*field > 0; });
}

Found in_listed_links(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (!network.buffered() && lists_a_link_with(network, &LinkList::Link::delay)) {
    return {
        {"network.links", "a link's own delay needs clocked packet switches with buffers", true}};
  }
  if (!network.buffered() && !network.asynchronous_links() &&
      lists_a_link_with(network, &LinkList::Link::slots)) {
    return {{"network.links", "a link's own slots need packet switches with buffers", true}};
  }
  return std::nullopt;
}

/// Whether packets wait for room ahead while they keep the room that they have.
bool holds_while_waiting(const Network& network) {
  const bool has_own_slots = lists_a_link_with(network, &LinkList::Link::slots);
  if (!network.clocked()) {
    return network.buffer != unbounded || has_own_slots;
  }
  return network.buffered() && network.switch_kind->refusal != Refusal::returns_to_sender &&
         (network.slots() != unbounded || has_own_slots ||
          (network.wormhole() && network.wait_for_tail_credit));
}

/// Such as "node 0 > node 1 > node 2 > node 0"; empty if the links form no cycle. The points of a
/// study share the search.
std::string cycle_in(const Scenario& scenario, Direction direction) {
  const std::shared_ptr<const Wiring> wiring = scenario.wiring(direction);
  const RoutingFunction::Deadlock known = wiring->routing->deadlock();
  if (known == RoutingFunction::Deadlock::never ||
      (known == RoutingFunction::Deadlock::never_with_two_classes &&
       scenario.network.has_channel_classes())) {
    return "";
  }
  static Memo<std::shared_ptr<const Wiring>, std::vector<std::uint32_t>> cycles;
  std::vector<std::string> names =
      mapped(*cycles.get(wiring, [&] { return cycle_of_links(*wiring); }), [&](std::uint32_t link) {
        return wiring->name_of_switch(wiring->graph.links()[link].from.node);
      });
  if (names.empty()) {
    return "";
  }
  if (constexpr std::size_t most_shown = 16; names.size() > most_shown) {
    names[most_shown - 1] = fmt::format("{} more", names.size() - most_shown + 1);
    names.resize(most_shown);
  }
  return fmt::format("{} > {}", fmt::join(names, " > "), names.front());
}

std::string remedies(const Scenario& scenario) {
  const Network& network = scenario.network;
  std::vector<std::string> all;
  if (network.clocked() && network.packets() &&
      scenario.wiring(Direction::requests)->routing->deadlock() ==
          RoutingFunction::Deadlock::never_with_two_classes) {
    all.emplace_back(network.wormhole() ? "network.channels = 2"
                                        : "network.switch = \"virtual-channel\"");
  }
  all.emplace_back("network.up_down = true");
  if (network.packets() && !network.wormhole() && !network.has_crosspoint_buffers() &&
      !lists_a_link_with(network, &LinkList::Link::slots)) {
    all.emplace_back("network.buffer = \"unbounded\"");
  }
  const bool may_be_enough = network.links.list.value && network.path_choice != PathChoice::first &&
                             scenario.wiring(Direction::requests)->routing->has_choices();
  return fmt::format("set {}{}", alternatives(all),
                     may_be_enough ? "; network.path_choice = \"first\" may be enough" : "");
}

Found in_cycles(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (scenario.wiring(Direction::requests)->graph.feeds_forward()) {
    return std::nullopt;
  }
  constexpr const char* needs_stages =
      "lets the stages act one after another within a cycle, which needs a network whose links "
      "all lead on to a later stage";
  if (has_instant_links(network)) {
    return {{"network.link_delay", needs_stages}};
  }
  if (network.packet_switches() && network.slot_admission() == Admission::same_cycle) {
    return {{network.buffered() ? "network.admission" : "network.switch", needs_stages}};
  }
  if (network.packets() && !holds_while_waiting(network)) {
    return std::nullopt;
  }
  std::string cycle = cycle_in(scenario, Direction::requests);
  cycle = cycle.empty() && network.replied() ? cycle_in(scenario, Direction::replies) : cycle;
  if (cycle.empty()) {
    return std::nullopt;
  }
  if (!network.packets()) {
    return {{"network.switching",
             fmt::format("sets a path up link by link, in one order for all paths, but these form "
                         "the cycle {}; {}",
                         cycle, remedies(scenario))}};
  }
  return {{"network.topology",
           fmt::format("can deadlock: the packets on each link of the cycle {} may wait for the "
                       "next; {}",
                       cycle, remedies(scenario))}};
}

Found in_failures(const Scenario& scenario) {
  if (!scenario.has_cut_off_pairs()) {
    return std::nullopt;
  }
  if (scenario.programmed()) {
    return {{"network.failed_links",
             "cuts some processors off from some modules, and a program would wait for ever"}};
  }
  const auto& path = scenario.observe.path;
  if (path && path->processor < scenario.processors.count &&
      path->module < scenario.module_count() &&
      Reach(scenario).is_cut_off(path->processor, path->module)) {
    return {{"observe.path", "has no delay, because network.failed_links cuts that pair off"}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conflict> find_topology_conflict(const Scenario& scenario) {
  if (Found conflict = in_instant_links(scenario)) {
    return conflict;
  }
  const Topology& topology = *scenario.network.topology;
  if (Found conflict =
          topology.check != nullptr ? topology.check(scenario.dimensions()) : std::nullopt;
      conflict || scenario.has_shape()) {
    return conflict;
  }
  try {
    if (scenario.network.replied()) {
      scenario.wiring(Direction::replies);
    }
    for (const auto check : {in_registers, in_listed_links, in_cycles, in_failures}) {
      if (Found conflict = check(scenario)) {
        return conflict;
      }
    }
  } catch (const Unbuildable& fault) {
    return fault.conflict;
  }
  return std::nullopt;
}

}  // namespace crosspoint
