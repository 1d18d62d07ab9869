#include "topologies/draft.hpp"

#include <algorithm>
#include <numeric>

#include "support/digraph.hpp"

namespace crosspoint {

std::size_t Draft::add_switch(SwitchSize size, bool is_passage) {
  sizes_.push_back(size);
  passages_.push_back(is_passage);
  return sizes_.size() - 1;
}

std::vector<std::uint32_t> Draft::stages() const {
  Digraph feeds(sizes_.size());
  for (const Graph::Link& link : links_) {
    if (link.joins_switches()) {
      feeds[link.from.node].push_back(link.to.node);
    }
  }
  return depths_in(feeds).value_or(std::vector<std::uint32_t>(sizes_.size(), 1));
}

Draft::Finished Draft::finish() const {
  const std::vector<std::uint32_t> stage_of = stages();
  Finished result{Graph(sources_, destinations_), std::vector<std::uint32_t>(sizes_.size())};
  std::iota(result.draft_numbers.begin(), result.draft_numbers.end(), 0);
  std::ranges::stable_sort(result.draft_numbers, {},
                           [&](std::uint32_t node) { return stage_of[node]; });
  std::vector<std::size_t> numbers(sizes_.size());
  for (const std::uint32_t node : result.draft_numbers) {
    numbers[node] = result.graph.add_switch(sizes_[node], stage_of[node], passages_[node]);
  }
  for (Graph::Link link : links_) {
    for (Graph::Port* end : {&link.from, &link.to}) {
      *end = end->is_terminal() ? *end : Graph::port(numbers[end->node], end->index);
    }
    result.graph.connect(link);
  }
  return result;
}

}  // namespace crosspoint
