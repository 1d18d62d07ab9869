#pragma once

#include "scenario/link_times.hpp"
#include "sim/clocked/packet.hpp"
#include "sim/workload/lengths.hpp"

namespace crosspoint {

/// The delay of a packet of one flit in an empty clocked system, less its service. `on_paths` is
/// the time of the request and of any reply on their paths. See docs/reference/cycle-rules.md.
Cycle empty_transit(const Scenario& scenario, Cycle on_paths);

/// The paths that the packets of one replication take, and their lengths. Where a switch has
/// several ways on, a random choice is drawn by the request, so that it stays the same however
/// often the request is refused. The paths among which a switch adapts are equally long.
class Paths {
 public:
  struct Length {
    Cycle transit = 0;  ///< A packet's delay in an empty system, less its service.
    /// The switches on a request's way. It is 0 in a network with a shape, whose stages tell.
    std::uint32_t hops = 0;
  };

  /// `workload` must outlive it.
  Paths(const Workload& workload, std::size_t replication);

  /// The `draw` for Wiring::next_link() and Wiring::walk().
  auto draw_for(const Packet& packet, Direction direction) const {
    return [this, &packet, direction](std::uint32_t node) {
      const PathChoice choice = scenario_->network.path_choice;
      const std::size_t processors = scenario_->processors.count;
      if (!is_drawn(choice)) {
        return fixed_draw(choice, packet.processor, processors, packet.request.module, node);
      }
      const std::size_t place = node * processors + packet.processor;
      return choices_.draw(packet.request.birth, place)[static_cast<std::size_t>(direction)];
    };
  }

  std::uint16_t flits(const Packet& packet, Direction direction) const {
    return lengths_.flits(packet.processor, packet.request.birth, direction,
                          packet.request.is_recorded_write);
  }

  Length length_of(const Packet& packet) {
    return common_length_ ? *common_length_ : remembered_length(packet);
  }

 private:
  Length remembered_length(const Packet& packet);
  Length own_length(const Packet& packet) const;
  Length along(const Packet& packet, Direction direction) const;
  Length among_routers(const Packet& packet, Direction direction, std::size_t length) const;
  /// Calls `visit` with each link of the packet's path, unless all paths are equally long. Gives
  /// the switches that it has passed.
  std::uint32_t walk_if_unequal(const Packet& packet, Direction direction, auto visit) const;

  const Scenario* scenario_;
  RandomStream choices_;
  Lengths lengths_;
  Length common_part_;           ///< On both paths together, if all are equally long.
  bool has_equal_hops_ = false;  ///< Whether those paths have links between routers.
  /// By direction, the graphs whose paths may differ in length.
  std::array<const Wiring*, 2> unequal_{};
  std::optional<Length> common_length_;  ///< If all packets have the same.
  /// By processor and module, if those decide and are few. An entry without hops is not known yet.
  std::vector<Length> by_pair_;
};

}  // namespace crosspoint
