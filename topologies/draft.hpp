#pragma once

#include <vector>

#include "topologies/graph.hpp"

namespace crosspoint {

/// A graph whose switches come in any order, and get their ports as they are linked. It finds the
/// stages itself.
class Draft {
 public:
  Draft(std::size_t sources, std::size_t destinations)
      : sources_(sources), destinations_(destinations) {}

  /// Gives the number of the new switch, which holds only within the draft.
  std::size_t add_switch(SwitchSize size = {0, 0}, bool is_passage = false);
  Graph::Port new_input(std::size_t node) { return Graph::port(node, sizes_[node].inputs++); }
  Graph::Port new_output(std::size_t node) { return Graph::port(node, sizes_[node].outputs++); }
  void connect(const Graph::Link& link) { links_.push_back(link); }

  SwitchSize size_of(std::size_t node) const { return sizes_[node]; }

  struct Finished {
    Graph graph;
    std::vector<std::uint32_t> draft_numbers;  ///< The draft's number for each switch of `graph`.
  };
  /// Each switch stands one stage after the last that feeds it. If the links form a cycle, all
  /// stand in stage 1 and keep their numbers.
  Finished finish() const;

 private:
  std::vector<std::uint32_t> stages() const;

  std::size_t sources_;
  std::size_t destinations_;
  std::vector<SwitchSize> sizes_;
  std::vector<bool> passages_;
  std::vector<Graph::Link> links_;
};

}  // namespace crosspoint
