#include "topologies/paths/failures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <random>
#include <unordered_map>

#include "support/system/cancellation.hpp"
#include "topologies/topology.hpp"

namespace crosspoint {
namespace {

[[noreturn]] void refuse_failures(const std::string& complaint) {
  throw Unbuildable({"network.failed_links", complaint});
}

/// A larger number fails the same links and more. This is Fisher and Yates on the generator's raw
/// output, since std::shuffle differs between libraries.
std::set<std::uint32_t> drawn_cables(const Graph& graph, std::size_t count, std::uint64_t seed) {
  std::set<std::uint32_t> distinct;
  for (const Graph::Link& link : graph.links()) {
    if (link.joins_switches()) {
      distinct.insert(link.cable);
    }
  }
  std::vector<std::uint32_t> cables(distinct.begin(), distinct.end());
  if (count > cables.size()) {
    refuse_failures(fmt::format("is more than the {} links between switches", cables.size()));
  }
  std::mt19937_64 generator(~seed);
  for (std::size_t done = 0; done < count; ++done) {
    std::swap(cables[done], cables[done + generator() % (cables.size() - done)]);
  }
  cables.resize(count);
  return {cables.begin(), cables.end()};
}

std::optional<std::size_t> number_in(const std::string& text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc{} && *end == '\0' ? std::optional(number) : std::nullopt;
}

std::uint32_t cable_at_line(const Graph& graph, const FailedLinks::Named& named) {
  const auto stage = number_in(named.first);
  const auto line = number_in(named.second);
  const std::string quoted = fmt::format("[{}, {}]", named.first, named.second);
  if (!stage || !line || *stage == 0 || *stage >= graph.stages()) {
    refuse_failures(graph.stages() == 1
                        ? "names a link between switches, and this network has none"
                        : fmt::format("names {}; here a link is [STAGE, LINE], with the stage "
                                      "that it leaves from 1 to {}",
                                      quoted, graph.stages() - 1));
  }
  const std::size_t lines = graph.first_link(*stage + 1) - graph.first_link(*stage);
  if (*line >= lines) {
    refuse_failures(
        fmt::format("names {}; the lines out of that stage are 0 to {}", quoted, lines - 1));
  }
  const Graph::Link& link = graph.links()[graph.first_link(*stage) + *line];
  if (!link.joins_switches()) {
    refuse_failures(fmt::format("names {}, which does not join two switches", quoted));
  }
  return link.cable;
}

/// Naming a pair again takes the next of several parallel links.
std::uint32_t cable_between(const Wiring& wiring,
                            const std::unordered_map<std::string, std::size_t>& nodes,
                            const FailedLinks::Named& named, const std::set<std::uint32_t>& taken) {
  for (const std::string& name : {named.first, named.second}) {
    if (!nodes.contains(name)) {
      refuse_failures(
          fmt::format("names {0} {1}, which does not exist; here a link is [FROM, TO], and the "
                      "first {0} is {2}",
                      wiring.names.noun, name, wiring.names.of(0)));
    }
  }
  bool joined = false;
  for (const std::uint32_t number : wiring.graph.links_into(nodes.at(named.second))) {
    const Graph::Link& link = wiring.graph.links()[number];
    joined = joined || link.from.node == nodes.at(named.first);
    if (link.from.node == nodes.at(named.first) && !taken.contains(link.cable)) {
      return link.cable;
    }
  }
  refuse_failures(fmt::format("names {} link from {} to {}", joined ? "too often the" : "a missing",
                              wiring.name_of_switch(nodes.at(named.first)),
                              wiring.name_of_switch(nodes.at(named.second))));
}

/// A routing less some of its outputs. A failed link matters to few pairs of a switch and a
/// destination, so only those are stored.
class PrunedRouting final : public RoutingFunction {
 public:
  PrunedRouting(std::unique_ptr<const RoutingFunction> whole, const Graph& graph)
      : whole_(std::move(whole)), pruned_(graph.switches().size()) {}

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const auto found = pruned_[node].find(destination);
    return found == pruned_[node].end() ? whole_->outputs(node, destination) : found->second;
  }
  std::size_t most_hops() const override { return whole_->most_hops(); }
  bool has_choices() const override { return whole_->has_choices(); }
  Deadlock deadlock() const override { return whole_->deadlock(); }

  /// Says whether that was the switch's last way to the destination.
  bool remove(Graph::Port output, std::size_t destination) {
    const auto before = outputs(output.node, destination);
    if (std::ranges::count(before, output.index) == 0) {
      return false;
    }
    constexpr std::size_t most_stored = std::size_t{1} << 22U;
    if (++removals_ > most_stored) {
      refuse_failures(fmt::format("changes more than {} routes, which is the limit", most_stored));
    }
    std::vector<std::uint32_t> rest(before.begin(), before.end());
    std::erase(rest, output.index);
    return (pruned_[output.node][destination] = std::move(rest)).empty();
  }

 private:
  std::unique_ptr<const RoutingFunction> whole_;
  std::vector<std::unordered_map<std::size_t, std::vector<std::uint32_t>>> pruned_;
  std::size_t removals_ = 0;
};

/// Takes a link out of the paths to a destination, and then those that led only to it.
void close_link(Wiring& wiring, PrunedRouting& routing, std::uint32_t first,
                std::size_t destination) {
  const Graph& graph = wiring.graph;
  if (!routing.remove(graph.links()[first].from, destination)) {
    return;
  }
  for (std::vector<std::uint32_t> dead_ends{graph.links()[first].from.node}; !dead_ends.empty();) {
    const std::uint32_t node = dead_ends.back();
    dead_ends.pop_back();
    cut_off_at(wiring, node, destination);
    for (const std::uint32_t link : graph.links_into(node)) {
      const Graph::Port from = graph.links()[link].from;
      if (!from.is_terminal() && routing.remove(from, destination)) {
        dead_ends.push_back(from.node);
      }
    }
  }
}

}  // namespace

std::set<std::uint32_t> failed_cables(const Wiring& requests, const Dimensions& dimensions) {
  const FailedLinks& failed = dimensions.failed_links;
  if (failed.listed.empty()) {
    return drawn_cables(requests.graph, failed.drawn, dimensions.seed);
  }
  const bool by_name = !requests.names.noun.empty();
  std::unordered_map<std::string, std::size_t> nodes;
  for (std::size_t node = 0; by_name && node < requests.graph.switches().size(); ++node) {
    nodes.emplace(requests.names.of(node), node);
  }
  std::set<std::uint32_t> cables;
  for (const FailedLinks::Named& named : failed.listed) {
    const std::uint32_t cable = by_name ? cable_between(requests, nodes, named, cables)
                                        : cable_at_line(requests.graph, named);
    if (!cables.insert(cable).second) {
      refuse_failures(fmt::format("names [{}, {}] twice", named.first, named.second));
    }
  }
  return cables;
}

std::vector<bool> links_on(const Graph& graph, const std::set<std::uint32_t>& cables) {
  std::vector<bool> found;
  for (const Graph::Link& link : graph.links()) {
    found.push_back(link.joins_switches() && cables.contains(link.cable));
  }
  return found;
}

void avoid_failed_links(Wiring& wiring, const std::vector<bool>& failed) {
  auto routing = std::make_unique<PrunedRouting>(std::move(wiring.routing), wiring.graph);
  for (std::uint32_t link = 0; link < failed.size(); ++link) {
    throw_if_cancelled();
    for (std::size_t destination = 0; failed[link] && destination < wiring.graph.destinations();
         ++destination) {
      close_link(wiring, *routing, link, destination);
    }
  }
  wiring.routing = std::move(routing);
}

void cut_off_at(Wiring& wiring, std::size_t node, std::size_t destination) {
  const Graph& graph = wiring.graph;
  for (const std::uint32_t link : graph.links_into(node)) {
    if (link < graph.sources()) {
      wiring.cut_off.resize(graph.destinations());
      wiring.cut_off[destination].resize(graph.sources());
      wiring.cut_off[destination][link] = true;
    }
  }
}

}  // namespace crosspoint
