#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace crosspoint {

/// A directed graph, as the successors of each vertex.
using Digraph = std::vector<std::vector<std::uint32_t>>;

/// For each vertex, the number of vertices on the longest path that ends there. Empty if there is a
/// cycle.
std::optional<std::vector<std::uint32_t>> depths_in(const Digraph& graph);

/// The vertices of some cycle in order, or none if the graph has no cycle. No cycle through the
/// first of them is shorter.
std::vector<std::uint32_t> find_cycle(const Digraph& graph);

/// Which vertices can be reached from `origin` along branches of positive probability. With
/// `backwards`, which vertices can reach `origin`.
std::vector<bool> reachable(const std::vector<std::vector<double>>& branches, std::size_t origin,
                            bool backwards);

}  // namespace crosspoint
