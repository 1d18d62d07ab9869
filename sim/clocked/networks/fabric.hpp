#pragma once

#include <deque>
#include <vector>

#include "sim/clocked/switches/outlet.hpp"
#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {

/// One direction of a packet network on any graph: requests to the modules, or replies to the
/// processors. It makes a switch for each node, and joins the terminals to their links.
class Fabric {
 public:
  /// Keeps a reference to `terminals`.
  Fabric(Terminals& terminals, Direction direction, SwitchDesign design);

  void run_cycle();

  const Links& links() const { return links_; }

 private:
  void add_senders();
  void add_receivers();
  void inject();
  void eject();

  Links links_;
  bool buffers_at_inputs_;
  std::vector<std::unique_ptr<Outlet>> senders_;
  std::vector<std::unique_ptr<Switch>> switches_;  ///< In the order in which they act.
  std::deque<FifoBuffer> latches_;

  struct Receiver {
    Outlet* outlet;
    std::uint32_t number;
  };
  std::vector<Receiver> receivers_;
  std::vector<Bid> bids_;
};

}  // namespace crosspoint
