// A user's own graph. A switch has the ports of its terminals first, and then those of its links in
// the order of the list. Replies take the same links backwards.
#include <fmt/format.h>

#include <set>

#include "topologies/draft.hpp"
#include "topologies/topology.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

void check_passable(const Draft& draft, const LinkList& list) {
  for (std::size_t node = 0; node < list.names.size(); ++node) {
    if (const SwitchSize size = draft.size_of(node); size.inputs == 0 || size.outputs == 0) {
      throw Unbuildable({"network.links",
                         fmt::format("no link leads {} switch {}",
                                     size.inputs == 0 ? "into" : "out of", list.names[node]),
                         true});
    }
  }
}

/// No path passes a switch that is joined to one other switch only. Its name is likely misspelt.
void check_dead_ends(const LinkList& list) {
  std::vector<std::set<std::uint32_t>> neighbours(list.names.size());
  for (const LinkList::Link& link : list.links) {
    neighbours[link.from].insert(link.to);
    neighbours[link.to].insert(link.from);
  }
  for (const auto* terminals : {&list.processors, &list.modules}) {
    for (const std::uint32_t node : *terminals) {
      neighbours[node].clear();
    }
  }
  for (std::size_t node = 0; node < neighbours.size(); ++node) {
    if (neighbours[node].size() == 1) {
      throw Unbuildable({"network.links",
                         fmt::format("switch {} is a dead end, joined only to switch {}",
                                     list.names[node], list.names[*neighbours[node].begin()]),
                         true});
    }
  }
}

Wiring wire_list(const Dimensions& sizes, Direction direction) {
  const LinkList& list = *sizes.links.value;
  const bool back = direction == Direction::replies;
  const auto& sources = back ? list.modules : list.processors;
  const auto& destinations = back ? list.processors : list.modules;
  Draft draft(sources.size(), destinations.size());
  for (std::size_t node = 0; node < list.names.size(); ++node) {
    draft.add_switch();
  }
  for (std::size_t index = 0; index < sources.size(); ++index) {
    draft.connect({Graph::terminal(index), draft.new_input(sources[index])});
  }
  for (std::size_t index = 0; index < destinations.size(); ++index) {
    draft.connect({draft.new_output(destinations[index]), Graph::terminal(index)});
  }
  for (std::uint32_t cable = 0; cable < list.links.size(); ++cable) {
    const LinkList::Link& link = list.links[cable];
    const auto join = [&](std::uint32_t from, std::uint32_t to) {
      draft.connect({.from = draft.new_output(from),
                     .to = draft.new_input(to),
                     .delay = link.delay,
                     .slots = link.slots,
                     .cable = cable});
    };
    if (!link.one_way || !back) {
      join(link.from, link.to);
    }
    if (!link.one_way || back) {
      join(link.to, link.from);
    }
  }
  check_passable(draft, list);
  check_dead_ends(list);
  Draft::Finished done = draft.finish();
  const auto name = [links = sizes.links, numbers = std::move(done.draft_numbers)](
                        std::size_t node) { return links->names[numbers[node]]; };
  return {std::move(done.graph), nullptr, {name, "switch"}};
}

std::optional<Conflict> check_list(const Dimensions& sizes) {
  if (sizes.links->processors.size() != sizes.processors) {
    return {{"processors.count", fmt::format("does not fit network.links, which has p0 to p{}",
                                             sizes.links->processors.size() - 1)}};
  }
  if (sizes.links->modules.size() != sizes.modules) {
    return {{"memories.count", fmt::format("does not fit network.links, which has m0 to m{}",
                                           sizes.links->modules.size() - 1)}};
  }
  return std::nullopt;
}

}  // namespace

Topology listed_graph_topology() {
  return {
      .name = "graph",
      .help = "A graph is any list of links, with shortest-path routing.",
      .keys = {"network.links", "network.up_down", "network.failed_links", "network.path_choice"},
      .check = check_list,
      .wire = wire_list};
}

}  // namespace crosspoint
