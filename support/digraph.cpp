#include "support/digraph.hpp"

#include <algorithm>

namespace crosspoint {
namespace {

/// Kahn's algorithm. A vertex on a cycle, or behind one, gets the depth 0.
std::vector<std::uint32_t> depths_before_cycles(const Digraph& graph) {
  std::vector<std::uint32_t> unseen(graph.size());
  for (const auto& successors : graph) {
    std::ranges::for_each(successors, [&](std::uint32_t next) { ++unseen[next]; });
  }
  std::vector<std::uint32_t> depths(graph.size());
  std::vector<std::uint32_t> order;
  for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
    if (unseen[vertex] == 0) {
      depths[vertex] = 1;
      order.push_back(vertex);
    }
  }
  // Depths never fall along the order, so a vertex's last predecessor is its deepest.
  for (std::size_t place = 0; place < order.size(); ++place) {
    for (const std::uint32_t next : graph[order[place]]) {
      if (--unseen[next] == 0) {
        depths[next] = depths[order[place]] + 1;
        order.push_back(next);
      }
    }
  }
  return depths;
}

/// A breadth-first search from a vertex that is known to be on a cycle.
std::vector<std::uint32_t> shortest_cycle_through(const Digraph& graph, std::uint32_t start) {
  constexpr std::uint32_t none = UINT32_MAX;
  std::vector<std::uint32_t> before(graph.size(), none);
  std::vector<std::uint32_t> order{start};
  for (std::size_t place = 0; before[start] == none; ++place) {
    for (const std::uint32_t next : graph[order[place]]) {
      if (before[next] == none) {
        before[next] = order[place];
        order.push_back(next);
      }
    }
  }
  std::vector<std::uint32_t> cycle{before[start]};
  while (cycle.back() != start) {
    cycle.push_back(before[cycle.back()]);
  }
  std::ranges::reverse(cycle);
  return cycle;
}

}  // namespace

std::optional<std::vector<std::uint32_t>> depths_in(const Digraph& graph) {
  std::vector<std::uint32_t> depths = depths_before_cycles(graph);
  return std::ranges::count(depths, 0) == 0 ? std::optional(std::move(depths)) : std::nullopt;
}

std::vector<std::uint32_t> find_cycle(const Digraph& graph) {
  const std::vector<std::uint32_t> depths = depths_before_cycles(graph);
  const auto first = std::ranges::find(depths, 0);
  if (first == depths.end()) {
    return {};
  }
  // Each vertex without a depth has a predecessor without one, so going back ends on a cycle.
  std::vector<std::uint32_t> before(graph.size());
  for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
    for (const std::uint32_t next : graph[vertex]) {
      before[next] = depths[vertex] == 0 ? vertex : before[next];
    }
  }
  auto vertex = static_cast<std::uint32_t>(first - depths.begin());
  for (std::vector<bool> seen(graph.size()); !seen[vertex]; vertex = before[vertex]) {
    seen[vertex] = true;
  }
  return shortest_cycle_through(graph, vertex);
}

std::vector<bool> reachable(const std::vector<std::vector<double>>& branches, std::size_t origin,
                            bool backwards) {
  std::vector<bool> reached(branches.size());
  reached[origin] = true;
  for (std::vector<std::size_t> open{origin}; !open.empty();) {
    const std::size_t vertex = open.back();
    open.pop_back();
    for (std::size_t other = 0; other < branches.size(); ++other) {
      if (!reached[other] && (backwards ? branches[other][vertex] : branches[vertex][other]) > 0) {
        reached[other] = true;
        open.push_back(other);
      }
    }
  }
  return reached;
}

}  // namespace crosspoint
