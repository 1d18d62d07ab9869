// Which switches and terminals share a box, so that a network of any size fits on a page.
#pragma once

#include "report/picture/sketch.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// Those with the same number share a box. The numbers of the switches rise in the order in which a
/// grid is filled.
struct Grouping {
  Sketch::Arrangement arrangement = Sketch::Arrangement::columns;
  std::vector<std::size_t> sides;
  std::vector<std::size_t> of_switch;
  /// In columns, the boxes that the sources are cut into, and the destinations. Elsewhere the
  /// terminals of a box of switches share a box.
  std::size_t terminal_boxes = 0;
  /// Whether a box holds all switches of a stage that have one role, as in a block diagram.
  bool by_role = false;
};

/// `floor_plan` is the topology's, or empty.
Grouping group_switches(const Wiring& wiring, const std::vector<std::size_t>& floor_plan);

/// A switch's name without its numbers, such as "crossbar of tile".
std::string role_of(const Wiring& wiring, std::size_t node);

}  // namespace crosspoint
