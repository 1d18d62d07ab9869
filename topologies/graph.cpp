#include "topologies/graph.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace crosspoint {
namespace {

constexpr std::uint32_t unconnected = std::numeric_limits<std::uint32_t>::max();
constexpr Graph::Link loose_link{.to = {.index = unconnected}};

void require(bool holds, const char* fault) {
  if (!holds) {
    throw std::logic_error(fault);
  }
}

}  // namespace

Graph::Graph(std::size_t sources, std::size_t destinations)
    : destinations_(destinations),
      links_(sources, loose_link),
      links_in_(destinations, unconnected),
      first_links_{0, sources} {}

std::size_t Graph::add_switch(SwitchSize size, std::size_t stage) {
  if (stage == stages() + 1) {
    first_links_.push_back(links_.size());
  }
  require(stage > 0 && stage == stages(), "a topology adds its stages out of order");
  switches_.push_back({.size = size,
                       .stage = static_cast<std::uint32_t>(stage),
                       .first_input = static_cast<std::uint32_t>(links_in_.size() - destinations_),
                       .first_output = static_cast<std::uint32_t>(links_.size())});
  links_in_.resize(links_in_.size() + size.inputs, unconnected);
  links_.resize(links_.size() + size.outputs, loose_link);
  first_links_.back() = links_.size();
  return switches_.size() - 1;
}

void Graph::connect(const Link& link) {
  const Port from = link.from;
  const Port to = link.to;
  require(from.node != to.node, "a topology links a switch to itself, or a terminal to a terminal");
  require(from.index < (from.is_terminal() ? sources() : switches_.at(from.node).size.outputs) &&
              to.index < (to.is_terminal() ? destinations_ : switches_.at(to.node).size.inputs),
          "a topology links a port that does not exist");
  const std::size_t number = from.is_terminal() ? from.index : link_from(from.node, from.index);
  std::uint32_t& link_in =
      links_in_[to.index + (to.is_terminal() ? 0 : destinations_ + switches_[to.node].first_input)];
  require(link_in == unconnected && links_[number].to.index == unconnected,
          "a topology links a port twice");
  links_[number] = link;
  link_in = static_cast<std::uint32_t>(number);
}

std::pair<std::size_t, std::size_t> Graph::switches_of_stage(std::size_t stage) const {
  const auto nodes = std::ranges::equal_range(switches_, stage, {}, &Node::stage);
  return {nodes.begin() - switches_.begin(), nodes.end() - switches_.begin()};
}

std::span<const std::uint32_t> Graph::links_into_stage(std::size_t stage) const {
  const auto nodes = std::ranges::equal_range(switches_, stage, {}, &Node::stage);
  const std::size_t first = nodes.front().first_input;
  const std::size_t end = nodes.back().first_input + nodes.back().size.inputs;
  return std::span(links_in_).subspan(destinations_ + first, end - first);
}

bool Graph::is_complete() const {
  return links_in_.size() == links_.size() && std::ranges::count(links_in_, unconnected) == 0;
}

bool Graph::feeds_forward() const {
  return std::ranges::all_of(links_, [this](const Link& link) {
    return link.to.is_terminal() || stage_of(link.from) < stage_of(link.to);
  });
}

Graph Graph::reversed() const {
  std::vector<std::size_t> order(switches_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{},
                           [this](std::size_t node) { return switches_[node].stage; });
  Graph result(destinations_, sources());
  std::vector<std::size_t> new_numbers(switches_.size());
  for (const std::size_t node : order) {
    const Node& old = switches_[node];
    new_numbers[node] =
        result.add_switch({old.size.outputs, old.size.inputs}, stages() + 1 - old.stage);
  }
  const auto moved = [&](Port end) {
    return end.is_terminal() ? end : port(new_numbers[end.node], end.index);
  };
  for (const Link& link : links_) {
    result.connect({moved(link.to), moved(link.from), link.delay, link.slots});
  }
  return result;
}

std::size_t Wiring::checked_link(std::size_t node, std::size_t output,
                                 std::size_t destination) const {
  const std::size_t link = graph.link_from(node, output);
  const Graph::Port end = graph.links()[link].to;
  require(!end.is_terminal() || end.index == destination,
          "a topology routes a packet to the wrong destination");
  return link;
}

}  // namespace crosspoint
