#pragma once

#include "sim/clocked/routers/channel_allocator.hpp"
#include "sim/clocked/routers/switch_allocator.hpp"
#include "sim/clocked/steps.hpp"

namespace crosspoint {

/// All virtual-channel routers of one direction, by the rules of docs/reference/router.md. Nothing
/// that one of them does reaches another within the cycle, so they take each step together.
///
/// The packet at the front of a channel goes through these states, each of which has a list of its
/// channels. A step visits only those.
///
///     idle --> routing --> waiting for an output channel --> active until its tail has left
class Routers {
 public:
  /// Keeps references to both.
  Routers(Links& links, Channels& channels);

  void run_cycle();

 private:
  /// With a speed-up, when a link can next start a flit, and a message of credits.
  struct Pace {
    Cycle flits_from = 0;
    Cycle credits_from = 0;
    std::uint64_t credit_step = UINT64_MAX;  ///< The step of the last credit.
  };

  void run_step();
  void start_packets();
  void start_waiting(std::span<const std::uint32_t> routed);
  void collect_bids();
  void allocate_channels();
  void move_flits(std::span<const std::uint32_t> winners);
  void send_paced(std::uint32_t number, Cycle crossed_at);
  void finish_packets();
  void report_heads(std::span<const std::uint32_t> winners, std::size_t active_before) const;

  Links* links_;
  Channels* channels_;
  Steps steps_;
  Cycle routing_delay_;
  Cycle switch_delay_;
  bool speculates_;
  ChannelAllocator channel_allocator_;
  std::unique_ptr<SwitchAllocator> switch_allocator_;
  std::vector<Pace> paces_;  ///< By port; empty without a speed-up.

  WorkList heads_;  ///< The heads that the next step begins to route.
  Schedule<std::uint32_t> routing_;
  WorkList routed_;  ///< They wait from the next step on.
  WorkList active_;

  // Of the present step.
  WorkList bidders_;
  WorkList movers_;
  WorkList targets_;  ///< The channels that they send into.
  WorkList tails_;
};

}  // namespace crosspoint
