#pragma once

#include <memory>

#include "sim/clocked/terminals/terminals.hpp"
#include "sim/engine.hpp"

namespace crosspoint {

/// What stands between the processors and the modules. In each cycle the engine calls the first
/// three methods in order.
class Interconnect {
 public:
  virtual ~Interconnect() = default;

  /// Adds the packets that it holds, and the buses, to the sums over cycles.
  virtual void note_occupancy(Counts& counts) const = 0;
  /// Before the processors act, so that one whose answer arrives goes on in the same cycle.
  virtual void carry_replies() {}
  virtual void carry_requests() = 0;

  /// Adds the packets that it holds to the state after the last cycle.
  virtual void note_state(Counts& counts) const = 0;

  /// Empty unless it has switches with queues.
  virtual QueueLengths queue_lengths() const { return {}; }
};

// Each is defined in the file of its name, and keeps a reference to `terminals`.
std::unique_ptr<Interconnect> make_packet_network(Terminals& terminals);
std::unique_ptr<Interconnect> make_packet_bus(Terminals& terminals);
std::unique_ptr<Interconnect> make_circuit_network(Terminals& terminals);

}  // namespace crosspoint
