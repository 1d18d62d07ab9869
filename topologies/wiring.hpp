#pragma once

#include <functional>
#include <memory>
#include <string>

#include "topologies/graph.hpp"
#include "topologies/routing.hpp"

namespace crosspoint {

/// What a user calls the switches of a graph. Without names, links go by their stage and line.
struct SwitchNames {
  std::function<std::string(std::size_t node)> of;
  /// The word in front of a name, such as "node". It is empty if the names are whole phrases.
  std::string noun;
};

/// One direction of a network.
struct Wiring {
  Graph graph;
  std::unique_ptr<const RoutingFunction> routing;
  SwitchNames names;
  /// For each destination, the sources that failed links have cut off from it. A list is empty if
  /// there is none, and so is the whole.
  std::vector<std::vector<bool>> cut_off;
  std::vector<bool> failed;  ///< For each link; empty if none has failed.

  /// The routing written out, if tabulate() has found it small enough. Switches share equal rows.
  std::vector<std::vector<std::uint32_t>> rows;
  std::vector<const std::uint32_t*> row_of;  ///< Null for a switch that has a choice.

  /// Writes the routing out as tables, which are faster than any rule while they are small.
  void tabulate();
  /// A switch's output for each destination, or null.
  const std::uint32_t* table(std::size_t node) const {
    return row_of.empty() ? routing->table(node) : row_of[node];
  }
  /// Whether every switch has a table, so that no pair has two paths.
  bool is_tabulated() const;

  bool is_cut_off(std::size_t source, std::size_t destination) const {
    return !cut_off.empty() && !cut_off[destination].empty() && cut_off[destination][source];
  }

  /// The link on which a packet that came by `link` leaves its switch. `draw(node)` gives 32 bits
  /// that choose among the outputs, and is called only where there is a choice.
  std::size_t next_link(std::size_t link, std::size_t destination, auto draw) const {
    const std::uint32_t node = graph.links()[link].to.node;
    if (!row_of.empty() && row_of[node] != nullptr) {
      return checked_link(node, row_of[node][destination], destination);
    }
    const auto outputs = routing->outputs(node, destination);
    const std::size_t choice =
        outputs.size() == 1 ? 0 : outputs.size() * std::uint64_t{draw(node)} >> 32U;
    return checked_link(node, outputs[choice], destination);
  }

  /// The same for the link with the highest `score(link)`. Of equal ones it takes the first from
  /// the one that `draw` chooses on.
  std::size_t best_link(std::size_t link, std::size_t destination, auto draw, auto score) const {
    const std::uint32_t node = graph.links()[link].to.node;
    const auto outputs = routing->outputs(node, destination);
    const std::size_t count = outputs.size();
    const std::size_t start = count == 1 ? 0 : count * std::uint64_t{draw(node)} >> 32U;
    std::size_t best = checked_link(node, outputs[start], destination);
    for (std::size_t step = 1; step < count; ++step) {
      const std::size_t other = graph.link_from(node, outputs[(start + step) % count]);
      best = score(other) > score(best) ? other : best;
    }
    return best;
  }

  /// The link from an output. Throws std::logic_error if it ends at another destination.
  std::size_t checked_link(std::size_t node, std::size_t output, std::size_t destination) const;

  /// Calls `visit` with each link of a packet's path, from the source's own on.
  void walk(std::size_t source, std::size_t destination, auto draw, auto visit) const {
    std::size_t link = source;
    visit(link);
    while (!graph.links()[link].to.is_terminal()) {
      link = next_link(link, destination, draw);
      visit(link);
    }
  }

  /// Such as "node 5", or "switch 3 of stage 2".
  std::string name_of_switch(std::size_t node) const;
  /// The name of a link between switches, such as "line 6 out of stage 2", or
  /// "the link from node 5 to node 6".
  std::string name_of_link(std::size_t link) const;
};

}  // namespace crosspoint
