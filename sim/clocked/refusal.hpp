#pragma once

#include "crosspoint/scenario/scenario.hpp"

namespace crosspoint {

/// What becomes of a head of queue that finds no room.
enum class Refusal { stays, rotates, returns_to_processor, is_lost };

/// The whole difference between the four switches. `level` is that of the refused head.
inline Refusal refusal_at(const Scenario& scenario, std::size_t level) {
  const bool queued = scenario.processors.queued();
  if (level == 0 && !queued) {
    return Refusal::is_lost;
  }
  switch (scenario.network.switch_kind) {
    case SwitchKind::blocking:
      return Refusal::stays;
    case SwitchKind::rotating:
      return level == 0 ? Refusal::returns_to_processor : Refusal::rotates;
    case SwitchKind::turn_back:
      return queued ? Refusal::returns_to_processor : Refusal::is_lost;
    case SwitchKind::unbuffered:
      break;
  }
  return Refusal::is_lost;
}

}  // namespace crosspoint
