// What becomes of a refused packet depends on the switch, and on whether its sender keeps packets.
#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// In the queue of a switch. A module takes back every reply that cannot go on.
inline Refusal refusal_inside(const Scenario& scenario, Direction direction) {
  const Refusal own = scenario.network.switch_kind->refusal;
  if (own == Refusal::stays || own == Refusal::rotates) {
    return own;
  }
  // A processor that stalls on a request must get it back, even from a switch that drops.
  const Processors& processors = scenario.processors;
  const bool kept = own == Refusal::is_lost ? processors.stalls() : processors.retains();
  return kept || direction == Direction::replies ? Refusal::returns_to_sender : Refusal::is_lost;
}

/// In a sender's own queue, where to rotate is to return.
inline Refusal refusal_at_sender(const Scenario& scenario, Direction direction) {
  if (direction == Direction::requests && !scenario.processors.retains()) {
    return Refusal::is_lost;
  }
  const Refusal inside = refusal_inside(scenario, direction);
  return inside == Refusal::rotates ? Refusal::returns_to_sender : inside;
}

}  // namespace crosspoint
