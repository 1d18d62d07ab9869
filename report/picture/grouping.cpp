#include "report/picture/grouping.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

namespace crosspoint {
namespace {

constexpr std::size_t most_rows = 64;
constexpr std::size_t slices = 16;

std::vector<std::size_t> each_alone(const Graph& graph) {
  std::vector<std::size_t> numbers(graph.switches().size());
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

bool fits_in_columns(const Graph& graph) {
  const auto is_tall = [&](const Graph::Node& node) {
    const auto [first, end] = graph.switches_of_stage(node.stage);
    return end - first > most_rows;
  };
  return std::max(graph.sources(), graph.destinations()) <= most_rows &&
         std::ranges::none_of(graph.switches(), is_tall);
}

Grouping in_columns(const Wiring& wiring) {
  const Graph& graph = wiring.graph;
  Grouping grouping{.of_switch = each_alone(graph), .terminal_boxes = most_rows};
  if (fits_in_columns(graph)) {
    return grouping;
  }
  // A hierarchy names its switches by whole phrases, which tell what they do.
  grouping.by_role = wiring.names.of && wiring.names.noun.empty();
  grouping.terminal_boxes = grouping.by_role ? 1 : slices;
  std::map<std::pair<std::size_t, std::string>, std::size_t> roles;
  for (std::size_t node = 0; node < graph.switches().size(); ++node) {
    const std::size_t stage = graph.switches()[node].stage;
    const auto [first, end] = graph.switches_of_stage(stage);
    grouping.of_switch[node] =
        grouping.by_role
            ? roles.try_emplace({stage, role_of(wiring, node)}, roles.size()).first->second
            : stage * slices + (node - first) * slices / (end - first);
  }
  return grouping;
}

/// Halves the longest side until the grid is small enough. A box then holds a block of switches.
Grouping in_grid(const Graph& graph, const std::vector<std::size_t>& sides) {
  constexpr std::size_t most_boxes = 256;
  constexpr std::size_t longest_side = 32;
  Grouping grouping{Sketch::Arrangement::grid, sides, each_alone(graph)};
  std::vector<std::size_t>& drawn = grouping.sides;
  while (std::reduce(drawn.begin(), drawn.end(), 1UL, std::multiplies{}) > most_boxes ||
         std::ranges::max(drawn) > longest_side) {
    std::size_t& longest = *std::ranges::max_element(drawn);
    longest = (longest + 1) / 2;
  }
  for (std::size_t& number : grouping.of_switch) {
    std::size_t rest = std::exchange(number, 0);
    std::size_t weight = 1;
    for (std::size_t dimension = 0; dimension < sides.size(); ++dimension) {
      number += weight * (rest % sides[dimension] * drawn[dimension] / sides[dimension]);
      rest /= sides[dimension];
      weight *= drawn[dimension];
    }
  }
  return grouping;
}

/// Merges pairs of linked groups, the smallest first, until few are left.
Grouping in_clusters(const Graph& graph) {
  constexpr std::size_t most_boxes = 96;
  Grouping grouping{Sketch::Arrangement::free, {}, each_alone(graph)};
  std::vector<std::size_t> sizes(graph.switches().size(), 1);
  for (std::size_t groups = sizes.size(), before = 0; groups > most_boxes && groups != before;) {
    before = groups;
    std::set<std::tuple<std::size_t, std::size_t, std::size_t>> pairs;
    for (const Graph::Link& link : graph.links()) {
      if (link.joins_switches()) {
        const std::size_t one = grouping.of_switch[link.from.node];
        const std::size_t other = grouping.of_switch[link.to.node];
        pairs.emplace(sizes[one] + sizes[other], one, other);
      }
    }
    std::map<std::size_t, std::size_t> merged;
    for (const auto& [size, one, other] : pairs) {
      if (one != other && !merged.contains(one) && !merged.contains(other) && groups > most_boxes) {
        merged[one] = merged[other] = one;
        sizes[one] = size;
        --groups;
      }
    }
    for (std::size_t& number : grouping.of_switch) {
      number = merged.contains(number) ? merged[number] : number;
    }
  }
  return grouping;
}

}  // namespace

Grouping group_switches(const Wiring& wiring, const std::vector<std::size_t>& floor_plan) {
  if (wiring.graph.feeds_forward()) {
    return in_columns(wiring);
  }
  // A ring looks better as a circle than as a row.
  const auto dimensions =
      std::ranges::count_if(floor_plan, [](std::size_t side) { return side > 1; });
  return dimensions > 1 ? in_grid(wiring.graph, floor_plan) : in_clusters(wiring.graph);
}

std::string role_of(const Wiring& wiring, std::size_t node) {
  const Graph::Node& its = wiring.graph.switches()[node];
  if (its.is_passage) {
    const std::string branching = its.size.outputs > 1 ? "fork" : "join";
    return its.is_register() ? "register" : branching;
  }
  std::string role;
  std::istringstream words(wiring.name_of_switch(node));
  for (std::string word; words >> word;) {
    if (word != "the" && word.find_first_not_of("0123456789.") != std::string::npos) {
      role += (role.empty() ? "" : " ") + word;
    }
  }
  return role;
}

}  // namespace crosspoint
