// A switch is three choices: its buffers, its allocator, and what becomes of a refused packet.
#pragma once

#include <memory>
#include <span>

#include "sim/clocked/switches/arbiter.hpp"
#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

/// Matches the inputs of one switch to its outputs.
class Allocator {
 public:
  virtual ~Allocator() = default;

  /// Grants at most one bid of each input, and for each output at most its `room`. It leaves the
  /// bids in the order in which their packets are to move.
  virtual void allocate(std::span<Bid> bids) = 0;
};

/// A node of the graph while it runs. It owns its buffers, and when it is made it gives each to the
/// link that fills it.
class Switch {
 public:
  virtual ~Switch() = default;

  /// Lets its packets bid, and sends those that are granted. `bids` is scratch space.
  virtual void run_cycle(std::vector<Bid>& bids) = 0;
};

/// How to make the parts of switch `node`. They keep a reference to `links`.
struct SwitchDesign {
  using AllocatorFactory = std::unique_ptr<Allocator>(const Links& links, std::size_t node);
  using SwitchFactory = std::unique_ptr<Switch>(Links& links, std::size_t node,
                                                std::unique_ptr<Allocator> allocator);

  SwitchFactory* buffers;
  AllocatorFactory* allocator;
};

/// The design that a network's keys name.
SwitchDesign switch_design(const Network& network);

// In fifo_switch.cpp.
SwitchDesign::SwitchFactory make_output_queued_switch;
SwitchDesign::SwitchFactory make_input_queued_switch;
// In the file of its name.
SwitchDesign::AllocatorFactory make_independent_arbiters;

}  // namespace crosspoint
