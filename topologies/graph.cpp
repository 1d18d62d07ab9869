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
    : destinations_(destinations), links_(sources, loose_link), first_links_{0, sources} {}

std::size_t Graph::add_switch(SwitchSize size, std::size_t stage, bool is_passage) {
  if (stage == stages() + 1) {
    first_links_.push_back(links_.size());
  }
  require(stage > 0 && stage == stages(), "a topology adds its stages out of order");
  switches_.push_back({.size = size,
                       .stage = static_cast<std::uint32_t>(stage),
                       .first_input = static_cast<std::uint32_t>(links_in_.size()),
                       .first_output = static_cast<std::uint32_t>(links_.size()),
                       .is_passage = is_passage});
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
  require(links_[number].to.index == unconnected, "a topology links a port twice");
  if (!to.is_terminal()) {
    std::uint32_t& link_in = links_in_[switches_[to.node].first_input + to.index];
    require(link_in == unconnected, "a topology links a port twice");
    link_in = static_cast<std::uint32_t>(number);
  }
  links_[number] = link;
  if (link.cable == Link::own_cable) {
    links_[number].cable = static_cast<std::uint32_t>(number);
  }
}

std::vector<std::uint32_t> Graph::exits() const {
  std::vector<std::uint32_t> found;
  for (std::uint32_t link = 0; link < links_.size(); ++link) {
    if (links_[link].to.is_terminal()) {
      found.push_back(link);
    }
  }
  std::ranges::stable_sort(found, {}, [this](std::uint32_t link) { return links_[link].to.index; });
  return found;
}

std::pair<std::size_t, std::size_t> Graph::switches_of_stage(std::size_t stage) const {
  const auto nodes = std::ranges::equal_range(switches_, stage, {}, &Node::stage);
  return {nodes.begin() - switches_.begin(), nodes.end() - switches_.begin()};
}

std::span<const std::uint32_t> Graph::links_into_stage(std::size_t stage) const {
  const auto nodes = std::ranges::equal_range(switches_, stage, {}, &Node::stage);
  const std::size_t first = nodes.front().first_input;
  const std::size_t end = nodes.back().first_input + nodes.back().size.inputs;
  return std::span(links_in_).subspan(first, end - first);
}

bool Graph::is_complete() const {
  std::vector<bool> reached(destinations_);
  for (const Link& link : links_) {
    if (link.to.index == unconnected) {
      return false;
    }
    if (link.to.is_terminal()) {
      reached[link.to.index] = true;
    }
  }
  return std::ranges::count(links_in_, unconnected) == 0 && std::ranges::count(reached, false) == 0;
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
    new_numbers[node] = result.add_switch({old.size.outputs, old.size.inputs},
                                          stages() + 1 - old.stage, old.is_passage);
  }
  const auto moved = [&](Port end) {
    return end.is_terminal() ? end : port(new_numbers[end.node], end.index);
  };
  for (const Link& link : links_) {
    result.connect(
        {moved(link.to), moved(link.from), link.delay, link.slots, link.storage, link.cable});
  }
  return result;
}

}  // namespace crosspoint
