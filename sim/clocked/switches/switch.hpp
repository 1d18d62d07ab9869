// A switch is three choices: its buffers, its allocator, and what becomes of a refused packet.
//
// The switches of one stage run together, a step at a time: all bid, all are allocated, and all
// send. Each step is then one short loop, which runs several times as fast as a visit to each
// switch in turn.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "sim/clocked/switches/arbiter.hpp"
#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

/// Matches inputs to outputs in each switch of a stage.
class Allocator {
 public:
  virtual ~Allocator() = default;

  /// Grants at most one bid of each input, and for each output at most Link::room(). The bids come
  /// by switch and input. It gives them back in the order in which their packets are to move.
  virtual std::span<const Bid> allocate(std::span<Bid> bids) = 0;
};

/// The switches of one stage. They own their buffers, and give each to the link that fills it.
class Switches {
 public:
  virtual ~Switches() = default;

  /// Lets their packets bid, and sends those that are granted.
  virtual void run_cycle() = 0;
};

/// How to make the parts of a stage. They keep a reference to `links`.
struct SwitchDesign {
  using AllocatorFactory = std::unique_ptr<Allocator>(const Links& links, std::size_t stage);
  using SwitchFactory = std::unique_ptr<Switches>(Links& links, std::size_t stage,
                                                  std::unique_ptr<Allocator> allocator);

  std::string_view name;  ///< The value of network.buffering that it stands for.
  SwitchFactory* switches;
  AllocatorFactory* allocator;
};

/// Those that the plain engine has.
const std::vector<SwitchDesign>& switch_designs();
/// The design that a network's keys name.
SwitchDesign switch_design(const Network& network);

// Each is defined in the file of its name.
SwitchDesign::SwitchFactory make_fifo_switches;
SwitchDesign::AllocatorFactory make_independent_arbiters;

}  // namespace crosspoint
