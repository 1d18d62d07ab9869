#pragma once

#include <functional>
#include <map>
#include <string>

#include "topologies/draft.hpp"
#include "topologies/multistage.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// Builds one direction of a network from crossbars and butterflies, its *blocks*, with registers
/// on the links between them. One description serves both directions: a block has *near* ports on
/// the side of the processors, and *far* ones on the side of the modules.
class Blocks {
 public:
  /// The port of one side that leads to a terminal.
  using Rule = std::function<std::size_t(std::size_t terminal)>;

  struct Design {
    std::string name;
    std::size_t near;
    std::size_t far;
    Rule to_module;
    Rule to_processor;
    std::size_t radix = 0;  ///< Of a butterfly; 0 for a crossbar.
    HierarchyLevel::Registers between;
    bool is_passage = false;
  };
  struct Block {
    std::vector<Graph::Port> near;
    std::vector<Graph::Port> far;
  };

  Blocks(const Dimensions& dimensions, Direction direction);

  Block add(const Design& design);
  /// Joins a processor or the far port of a block to a near port or a module.
  void join(Graph::Port nearer, Graph::Port farther, const HierarchyLevel::Registers& registers);

  Wiring finish() &&;

  /// How a switch routes. A register has neither member.
  struct Route {
    std::shared_ptr<const Stage> stage;
    std::shared_ptr<const Rule> rule;
  };

 private:
  const std::shared_ptr<const Multistage>& network_of(SwitchSize size, std::size_t radix);
  std::size_t add_switch(SwitchSize size, bool is_passage, std::string name, Route route);
  void connect(Graph::Port from, Graph::Port to, const HierarchyLevel::Registers& registers);
  Graph::Link link_with(const std::optional<Register>& its_register) const;

  bool is_reply_;
  bool has_wires_;
  Draft draft_;
  std::vector<std::string> names_;
  std::vector<Route> routes_;
  std::map<std::array<std::size_t, 3>, std::shared_ptr<const Multistage>> networks_;
};

}  // namespace crosspoint
