// The whole difference between the four switches.
#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// What becomes of a head of queue that is refused.
enum class Refusal { stays, rotates, returns_to_sender, is_lost };

/// In the queue of a switch. A `keeping` sender takes back whatever cannot go on, as a module does
/// with its replies.
inline Refusal refusal_inside(const Scenario& scenario, bool keeping = false) {
  switch (scenario.network.switch_kind) {
    case SwitchKind::blocking:
      return Refusal::stays;
    case SwitchKind::rotating:
      return Refusal::rotates;
    case SwitchKind::turn_back:
      keeping = keeping || scenario.processors.retains();
      break;
    case SwitchKind::unbuffered:
      keeping = keeping || scenario.processors.stalls();
  }
  return keeping ? Refusal::returns_to_sender : Refusal::is_lost;
}

/// In a sender's own queue, where to rotate is to return.
inline Refusal at_sender(Refusal inside) {
  return inside == Refusal::rotates ? Refusal::returns_to_sender : inside;
}

inline Refusal refusal_at_processor(const Scenario& scenario) {
  return scenario.processors.retains() ? at_sender(refusal_inside(scenario)) : Refusal::is_lost;
}

}  // namespace crosspoint
