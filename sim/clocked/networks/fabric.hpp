#pragma once

#include <map>
#include <vector>

#include "sim/clocked/switches/fifo_buffer.hpp"
#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {

/// One direction of a packet network on any graph: requests to the modules, or replies to the
/// processors. It makes the switches, and joins the terminals to their links.
class Fabric {
 public:
  /// Keeps a reference to `terminals`.
  Fabric(Terminals& terminals, Direction direction, SwitchDesign design);

  void run_cycle();

  const Links& links() const { return links_; }
  /// The packets whose first flit has reached its destination, and whose last has not.
  std::size_t arriving() const { return arriving_.size(); }

 private:
  void run_switches();
  void fill_latches();
  void empty_latches();
  void inject();
  void eject();
  void deliver(Packet& packet);
  void stray(Packet& packet, std::uint32_t module) const;

  /// Calls `visit(source, packet)` for each sender that has a packet ready and a free link.
  void for_each_offer(auto visit);
  void release_sender(std::size_t source);

  Terminals* terminals_;
  Links links_;
  bool carries_replies_;
  bool buffers_at_inputs_;
  Refusal refusal_at_sender_;
  std::vector<std::unique_ptr<Switches>> stages_;  ///< From the last to the first.
  std::vector<FifoBuffer> latches_;
  std::vector<std::uint32_t> exits_;        ///< The links into the destinations.
  std::vector<std::uint32_t> latched_;      ///< The senders whose packets are in their latches.
  std::multimap<Cycle, Packet*> arriving_;  ///< By the cycle of the last flit.
};

}  // namespace crosspoint
