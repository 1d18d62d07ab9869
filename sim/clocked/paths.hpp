#pragma once

#include "sim/clocked/packet.hpp"
#include "sim/workload/lengths.hpp"

namespace crosspoint {

/// The delay of a packet of one flit in an empty clocked system, less its service; see
/// docs/cycle-rules.md. `on_paths` is the time of the request and of any reply on their paths.
Cycle empty_transit(const Scenario& scenario, Cycle on_paths);

/// The paths that the packets of one replication take, and their lengths. Where a switch has
/// several ways on, the choice is drawn by the request, so that it stays the same however often the
/// request is refused.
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

  std::uint16_t flits(const Packet& packet, Direction direction) const {
    return lengths_.flits(packet.processor, packet.request.birth, direction);
  }

  /// The packet's delay in an empty system, less its service.
  Cycle empty_transit(const Packet& packet) const {
    return common_transit_ ? *common_transit_ : own_transit(packet);
  }

 private:
  Cycle own_transit(const Packet& packet) const;
  Cycle time_on_path(const Packet& packet, Direction direction) const;
  Cycle time_among_routers(const Packet& packet, Direction direction, std::size_t length) const;
  /// Calls `visit` with each link of the packet's path, unless all paths are equally long.
  void walk_if_unequal(const Packet& packet, Direction direction, auto visit) const;

  const Scenario* scenario_;
  RandomStream choices_;
  Lengths lengths_;
  Cycle common_time_ = 0;        ///< On both paths together, if all are equally long.
  bool has_equal_hops_ = false;  ///< Whether those paths have links between routers.
  /// By direction, the graphs whose paths may differ in length.
  std::array<const Wiring*, 2> unequal_{};
  std::optional<Cycle> common_transit_;  ///< If all packets have the same.
};

}  // namespace crosspoint
