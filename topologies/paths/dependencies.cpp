#include "topologies/paths/dependencies.hpp"

#include <algorithm>
#include <bit>

#include "support/digraph.hpp"
#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

class Dependencies {
 public:
  explicit Dependencies(const Wiring& wiring)
      : wiring_(wiring), graph_(wiring.graph), next_links_(graph_.links().size()) {}

  const Digraph& next_links() const { return next_links_; }

  void add_paths_to(std::size_t destination) {
    throw_if_cancelled();
    reached_.assign(graph_.switches().size(), false);
    for (std::uint32_t source = 0; source < graph_.sources(); ++source) {
      follow(source, destination);
    }
    while (!open_.empty()) {
      const std::uint32_t node = open_.back();
      open_.pop_back();
      for (const std::uint32_t output : wiring_.routing->outputs(node, destination)) {
        follow(graph_.link_from(node, output), destination);
      }
    }
  }

 private:
  void follow(std::size_t link, std::size_t destination) {
    const Graph::Port end = graph_.links()[link].to;
    if (end.is_terminal()) {
      return;
    }
    std::vector<std::uint32_t>& known = next_links_[link];
    for (const std::uint32_t output : wiring_.routing->outputs(end.node, destination)) {
      const auto next = static_cast<std::uint32_t>(graph_.link_from(end.node, output));
      if (const auto place = std::ranges::lower_bound(known, next);
          place == known.end() || *place != next) {
        known.insert(place, next);
      }
    }
    if (!reached_[end.node]) {
      reached_[end.node] = true;
      open_.push_back(end.node);
    }
  }

  const Wiring& wiring_;
  const Graph& graph_;
  Digraph next_links_;
  std::vector<bool> reached_;
  std::vector<std::uint32_t> open_;
};

}  // namespace

std::vector<std::uint32_t> cycle_of_links(const Wiring& wiring) {
  if (wiring.graph.feeds_forward()) {
    return {};
  }
  Dependencies dependencies(wiring);
  const std::size_t destinations = wiring.graph.destinations();
  for (std::size_t done = 1; done <= destinations; ++done) {
    dependencies.add_paths_to(done - 1);
    // A few destinations usually show a cycle, if there is one.
    if (std::has_single_bit(done) || done == destinations) {
      if (auto cycle = find_cycle(dependencies.next_links()); !cycle.empty()) {
        return cycle;
      }
    }
  }
  return {};
}

std::vector<std::uint32_t> order_of_links(const Wiring& wiring) {
  const Graph& graph = wiring.graph;
  if (graph.feeds_forward()) {
    return mapped(graph.links(), [&](const Graph::Link& link) {
      return static_cast<std::uint32_t>(graph.stage_of(link.from));
    });
  }
  Dependencies dependencies(wiring);
  for (std::size_t destination = 0; destination < graph.destinations(); ++destination) {
    dependencies.add_paths_to(destination);
  }
  return mapped(depths_in(dependencies.next_links()).value(),
                [](std::uint32_t depth) { return depth - 1; });
}

}  // namespace crosspoint
