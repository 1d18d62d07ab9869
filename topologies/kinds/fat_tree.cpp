// The k-ary n-tree. Each level has N / k switches, and the leaves are level 1. A switch has its
// ports towards the leaves first, and then k towards the top. A packet climbs by any of those until
// its destination is below it.
#include <fmt/format.h>

#include "topologies/kinds/delta.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

struct Tree {
  explicit Tree(const Dimensions& sizes) : radix(sizes.radix), leaves(sizes.processors / radix) {
    for (std::size_t below = 1; below <= leaves; below *= radix) {
      leaves_below.push_back(below);
    }
  }

  std::size_t levels() const { return leaves_below.size(); }

  std::size_t radix;
  std::size_t leaves;                     ///< Each level has as many switches.
  std::vector<std::size_t> leaves_below;  ///< A switch of each level, counted from 0 here.
};

class TreeRouting final : public RangeRouting {
 public:
  TreeRouting(Tree tree, std::size_t per_leaf)
      : RangeRouting(std::max(per_leaf, tree.radix) + tree.radix),
        tree_(std::move(tree)),
        per_leaf_(per_leaf) {}

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const std::size_t level = node / tree_.leaves;
    const std::size_t below = tree_.leaves_below[level];
    const std::size_t leaf = destination / per_leaf_;
    if (leaf / below != node % tree_.leaves / below) {
      return range(level == 0 ? per_leaf_ : tree_.radix, tree_.radix);
    }
    return range(level == 0 ? destination % per_leaf_
                            : leaf % below / tree_.leaves_below[level - 1]);
  }
  std::size_t first_alike(std::size_t node) const override {
    return node - node % tree_.leaves_below[node / tree_.leaves];
  }
  std::size_t most_hops() const override { return 2 * tree_.levels() - 1; }
  bool has_choices() const override { return tree_.levels() > 1; }
  Deadlock deadlock() const override { return Deadlock::never; }

 private:
  Tree tree_;
  std::size_t per_leaf_;  ///< The destinations of one.
};

/// Up port p of a switch leads to the one whose number has p in the digit of that level.
void join_levels(Graph& graph, const Tree& tree, std::size_t level) {
  const std::size_t weight = tree.leaves_below[level];
  for (std::size_t index = 0; index < tree.leaves; ++index) {
    const std::size_t child = level * tree.leaves + index;
    const SwitchSize size = graph.switches()[child].size;
    const std::size_t digit = index / weight % tree.radix;
    for (std::size_t up = 0; up < tree.radix; ++up) {
      const Graph::Port parent =
          Graph::port(child + tree.leaves - digit * weight + up * weight, digit);
      const auto cable = static_cast<std::uint32_t>(child * tree.radix + up);
      graph.connect({.from = Graph::port(child, size.outputs - tree.radix + up),
                     .to = parent,
                     .cable = cable});
      graph.connect({.from = parent,
                     .to = Graph::port(child, size.inputs - tree.radix + up),
                     .cable = cable});
    }
  }
}

Wiring wire_tree(const Dimensions& sizes, Direction direction) {
  const Tree tree(sizes);
  const bool back = direction == Direction::replies;
  Graph graph(back ? sizes.modules : sizes.processors, back ? sizes.processors : sizes.modules);
  const SwitchSize terminals{graph.sources() / tree.leaves, graph.destinations() / tree.leaves};
  for (std::size_t level = 0; level < tree.levels(); ++level) {
    const SwitchSize down = level == 0 ? terminals : SwitchSize{tree.radix, tree.radix};
    const std::size_t up = level + 1 < tree.levels() ? tree.radix : 0;
    for (std::size_t index = 0; index < tree.leaves; ++index) {
      graph.add_switch({down.inputs + up, down.outputs + up}, 1);
    }
  }
  for (std::size_t index = 0; index < graph.sources(); ++index) {
    graph.connect(
        {Graph::terminal(index), Graph::port(index / terminals.inputs, index % terminals.inputs)});
  }
  for (std::size_t index = 0; index < graph.destinations(); ++index) {
    graph.connect({Graph::port(index / terminals.outputs, index % terminals.outputs),
                   Graph::terminal(index)});
  }
  for (std::size_t level = 0; level + 1 < tree.levels(); ++level) {
    join_levels(graph, tree, level);
  }
  const auto name = [leaves = tree.leaves](std::size_t node) {
    return fmt::format("{}.{}", node / leaves + 1, node % leaves);
  };
  return {
      std::move(graph), std::make_unique<TreeRouting>(tree, terminals.outputs), {name, "switch"}};
}

std::optional<Conflict> check_tree(const Dimensions& sizes) {
  if (auto conflict = check_power_of_radix(sizes, "fat tree")) {
    return conflict;
  }
  if (const std::size_t leaves = Tree(sizes).leaves; sizes.modules % leaves != 0) {
    return {{"memories.count",
             fmt::format("does not fit the fat tree, which takes a multiple of its {} leaves",
                         leaves)}};
  }
  return std::nullopt;
}

}  // namespace

Topology fat_tree_topology() {
  return {
      .name = "fat-tree",
      .help = "In a fat-tree a packet climbs by any link, until its destination is below it.",
      .keys = {"network.radix", "network.dilation", "network.failed_links", "network.path_choice"},
      .check = check_tree,
      .wire = wire_tree,
      .tiles = [](const Dimensions& sizes) { return Tree(sizes).leaves; },
      .digits = digits_of_radix,
      .floor_plan =
          [](const Dimensions& sizes) {
            return std::vector{Tree(sizes).leaves, Tree(sizes).levels()};
          }};
}

}  // namespace crosspoint
