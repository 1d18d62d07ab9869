// A switch is three choices: its buffers, who settles its bids, and what becomes of a refused
// packet.
//
// The switches of one stage run together, a step at a time: all bid, all bids are settled, and all
// send. Each step is then one short loop, which runs several times as fast as a visit to each
// switch in turn.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

/// The switches of one stage. They own their buffers, and give each to the link that fills it.
class Switches {
 public:
  virtual ~Switches() = default;

  /// Lets their packets bid, and sends those that are granted.
  virtual void run_cycle() = 0;
};

/// The switches keep a reference to `links`.
using SwitchFactory = std::unique_ptr<Switches>(Links& links, std::size_t stage);

struct SwitchDesign {
  std::string_view name;  ///< The value of network.buffering that it stands for.
  SwitchFactory* make;
};

/// The designs that the plain engine has.
const std::vector<SwitchDesign>& switch_designs();
/// The switches that the network's keys name.
SwitchFactory make_switches;

// Each is defined in the file of its name.
SwitchFactory make_fifo_switches;
SwitchFactory make_combining_switches;
SwitchFactory make_allocated_switches;
SwitchFactory make_crosspoint_switches;

}  // namespace crosspoint
