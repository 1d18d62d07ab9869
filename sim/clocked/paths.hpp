#pragma once

#include "sim/clocked/packet.hpp"

namespace crosspoint {

/// The paths that the packets of one replication take. Where a switch has several ways on, the
/// choice is drawn by the request, so that it stays the same however often the request is refused.
class Paths {
 public:
  /// `workload` must outlive it.
  Paths(const Workload& workload, std::size_t replication);

  /// The `draw` for Wiring::next_link() and Wiring::walk().
  auto draw_for(const Packet& packet, Direction direction) const {
    return [this, &packet, direction](std::uint32_t node) {
      const std::size_t place = node * scenario_->processors.count + packet.processor;
      return choices_.draw(packet.request.birth, place)[static_cast<std::size_t>(direction)];
    };
  }

  /// The packet's delay in an empty system, less its service; see docs/cycle-rules.md.
  Cycle empty_transit(const Packet& packet) const {
    return common_transit_ + time_on_own_path(packet, Direction::requests) +
           time_on_own_path(packet, Direction::replies);
  }

 private:
  Cycle time_on_own_path(const Packet& packet, Direction direction) const {
    const Wiring* wiring = unequal_[static_cast<std::size_t>(direction)];
    return wiring == nullptr ? 0 : time_in(*wiring, packet, direction);
  }
  Cycle time_in(const Wiring& wiring, const Packet& packet, Direction direction) const;

  const Scenario* scenario_;
  RandomStream choices_;
  Cycle common_transit_;  ///< The part that all paths share.
  /// By direction, the graphs whose paths may differ in length.
  std::array<const Wiring*, 2> unequal_{};
};

}  // namespace crosspoint
