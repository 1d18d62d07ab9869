// Up-down routing orders the switches by their distance from the first. A link leads up or down in
// that order. A packet goes down if such links alone reach its destination, and else up. It never
// turns from down to up, so no cycle of links can fill.
#include "topologies/paths/shortest_paths.hpp"

#include <algorithm>
#include <map>
#include <queue>

#include "support/system/cancellation.hpp"
#include "topologies/paths/failures.hpp"

namespace crosspoint {
namespace {

/// The sum of the delays in the upper half, and the number of links in the lower.
using Length = std::uint64_t;
constexpr Length no_path = UINT64_MAX;

/// The length of the way from each switch to one of them, and the links that it can begin with.
class PathSearch {
 public:
  PathSearch(const Graph& graph, const std::vector<bool>& failed, const Dimensions& dimensions)
      : graph_(graph),
        failed_(failed),
        link_delay_(dimensions.link_delay),
        ranks_(graph.switches().size()) {
    if (dimensions.up_down) {
      rank_switches();
    }
  }

  void aim_at(std::uint32_t target) {
    lengths_.assign(graph_.switches().size(), no_path);
    descend_to(target);
    descends_.clear();
    for (const Length length : lengths_) {
      descends_.push_back(length != no_path);
    }
    for (const std::uint32_t node : by_rank_) {
      for_each_way(node, [&](std::uint32_t, Length length) {
        lengths_[node] = std::min(lengths_[node], length);
      });
    }
  }

  void list_outputs(std::uint32_t node, std::vector<std::uint32_t>& outputs) const {
    outputs.clear();
    for_each_way(node, [&](std::uint32_t output, Length length) {
      if (length == lengths_[node]) {
        outputs.push_back(output);
      }
    });
  }

  std::size_t switches_from(std::uint32_t node) const {
    return lengths_[node] == no_path ? 0 : static_cast<std::uint32_t>(lengths_[node]) + 1;
  }

 private:
  bool is_open(std::size_t link) const {
    return graph_.links()[link].joins_switches() && !failed_[link];
  }
  /// Without up-down routing, every link does.
  bool leads_down(const Graph::Link& link) const {
    return ranks_[link.to.node] >= ranks_[link.from.node];
  }
  Length length_of(const Graph::Link& link) const {
    return Length{link.delay > 0 ? link.delay : link_delay_} << 32U | 1U;
  }

  /// Breadth first, from the first switch of each part that failed links have left.
  void rank_switches() {
    const auto enter = [this](std::uint32_t node) {
      if (ranks_[node] == 0) {
        by_rank_.push_back(node);
        ranks_[node] = by_rank_.size();
      }
    };
    std::size_t done = 0;
    for (std::uint32_t root = 0; root < ranks_.size(); ++root) {
      for (enter(root); done < by_rank_.size(); ++done) {
        for (const std::uint32_t link : graph_.links_into(by_rank_[done])) {
          if (is_open(link)) {
            enter(graph_.links()[link].from.node);
          }
        }
      }
    }
  }

  /// Dijkstra's algorithm, backwards.
  void descend_to(std::uint32_t target) {
    using Entry = std::pair<Length, std::uint32_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    lengths_[target] = 0;
    for (open.emplace(0, target); !open.empty();) {
      const auto [length, node] = open.top();
      open.pop();
      for (const std::uint32_t number : graph_.links_into(node).first(
               length == lengths_[node] ? graph_.links_into(node).size() : 0)) {
        const Graph::Link& link = graph_.links()[number];
        if (is_open(number) && leads_down(link) &&
            length + length_of(link) < lengths_[link.from.node]) {
          open.emplace(lengths_[link.from.node] = length + length_of(link), link.from.node);
        }
      }
    }
  }

  /// Calls `visit(output, length)` for the outputs that a packet may take.
  void for_each_way(std::uint32_t node, auto visit) const {
    for (std::uint32_t output = 0; output < graph_.switches()[node].size.outputs; ++output) {
      const std::size_t number = graph_.link_from(node, output);
      const Graph::Link& link = graph_.links()[number];
      if (is_open(number) && lengths_[link.to.node] != no_path &&
          (descends_[node] ? leads_down(link) && descends_[link.to.node] : !leads_down(link))) {
        visit(output, lengths_[link.to.node] + length_of(link));
      }
    }
  }

  const Graph& graph_;
  const std::vector<bool>& failed_;
  std::size_t link_delay_;
  std::vector<std::size_t> ranks_;      ///< All 0 without up-down routing.
  std::vector<std::uint32_t> by_rank_;  ///< Empty without it.
  std::vector<Length> lengths_;
  std::vector<bool> descends_;
};

class SearchedRouting final : public RoutingFunction {
 public:
  SearchedRouting(const Graph& graph, const std::vector<bool>& failed, const Dimensions& dimensions)
      : up_down_(dimensions.up_down),
        first_only_(dimensions.first_path_only),
        targets_(graph.destinations()),
        exits_(graph.destinations()),
        ways_(graph.switches().size()) {
    PathSearch search(graph, failed, dimensions);
    for (const std::uint32_t number : graph.exits()) {
      const Graph::Link& link = graph.links()[number];
      targets_[link.to.index] = link.from.node;
      exits_[link.to.index].push_back(link.from.index);
      has_choices_ = has_choices_ || exits_[link.to.index].size() > 1;
      if (ways_[link.from.node].empty()) {
        add_target(link.from.node, search);
      }
    }
  }

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const std::uint32_t target = targets_[destination];
    return node == target ? exits_[destination] : lists_[ways_[target][node]];
  }
  std::size_t most_hops() const override { return most_hops_; }
  bool has_choices() const override { return has_choices_; }
  Deadlock deadlock() const override { return up_down_ ? Deadlock::never : Deadlock::unknown; }

 private:
  void add_target(std::uint32_t target, PathSearch& search) {
    throw_if_cancelled();
    search.aim_at(target);
    std::vector<std::uint32_t> outputs;
    for (std::uint32_t node = 0; node < ways_.size(); ++node) {
      search.list_outputs(node, outputs);
      outputs.resize(first_only_ ? std::min<std::size_t>(outputs.size(), 1) : outputs.size());
      const auto [entry, is_new] = numbers_.try_emplace(outputs, lists_.size());
      if (is_new) {
        lists_.push_back(outputs);
      }
      ways_[target].push_back(entry->second);
      has_choices_ = has_choices_ || outputs.size() > 1;
      most_hops_ = std::max(most_hops_, search.switches_from(node));
    }
  }

  bool up_down_;
  bool first_only_;
  bool has_choices_ = false;
  std::size_t most_hops_ = 1;
  std::vector<std::uint32_t> targets_;             ///< The switch of each destination.
  std::vector<std::vector<std::uint32_t>> exits_;  ///< Its outputs for that.
  std::vector<std::vector<std::uint32_t>> ways_;   ///< By target and switch, a number in `lists_`.
  std::vector<std::vector<std::uint32_t>> lists_;  ///< The distinct lists of outputs.
  std::map<std::vector<std::uint32_t>, std::uint32_t> numbers_;
};

}  // namespace

void route_by_search(Wiring& wiring, const std::vector<bool>& failed,
                     const Dimensions& dimensions) {
  const Graph& graph = wiring.graph;
  wiring.routing = std::make_unique<SearchedRouting>(graph, failed, dimensions);
  for (std::size_t destination = 0; destination < graph.destinations(); ++destination) {
    for (std::size_t node = 0; node < graph.switches().size(); ++node) {
      if (wiring.routing->outputs(node, destination).empty()) {
        cut_off_at(wiring, node, destination);
      }
    }
  }
}

}  // namespace crosspoint
