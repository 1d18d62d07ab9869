// The choices that make up a switch. Each is a table, whose first row is the default.
#pragma once

#include <string_view>
#include <vector>

#include "topologies/shape.hpp"

namespace crosspoint {

/// What becomes of a packet at the head of its queue that finds no room ahead.
enum class Refusal { stays, rotates, returns_to_sender, is_lost };

/// A value of network.switch.
struct SwitchKind {
  std::string_view name;
  std::string_view help;  ///< A sentence that names it.
  Refusal refusal;
  bool buffered = true;   ///< If not, each output has a latch of one packet.
  bool wormhole = false;  ///< It moves single flits, between virtual channels.
  bool combines = false;

  static const std::vector<SwitchKind>& all();
};

/// A value of network.buffering: how a switch organises its buffers.
struct Buffering {
  /// Who settles the bids.
  enum class Control {
    fifo,        ///< An input shows one packet, so an arbiter at each output is enough.
    allocator,   ///< An input shows one for each output, and must be matched to one of them.
    crosspoints  ///< Buffers between inputs and outputs let each of them choose on its own.
  };

  std::string_view name;
  std::string_view help;
  /// Whether a link fills a buffer of the switch that it enters, or empties one of the switch that
  /// it leaves.
  bool at_inputs;
  /// How many times a switch has the slots of network.buffer.
  std::size_t (*buffers)(SwitchSize);
  Control control = Control::fifo;

  static const std::vector<Buffering>& all();
};

/// A value of network.allocator: how the inputs of a switch are matched to its outputs.
struct Allocation {
  std::string_view name;
  std::string_view help;
  bool iterates = false;  ///< It reads network.iterations.
  bool by_chance = false;
  bool by_rotation = false;  ///< Each port has a round-robin pointer.
  bool weighs = false;       ///< It reads the lengths of the queues.

  static const std::vector<Allocation>& all();
};

/// A value of network.arbiter: the order of the bids of one priority class. The rules that it
/// names apply in turn, and the lower input wins what they leave undecided.
struct Arbitration {
  std::string_view name;
  std::string_view help;
  bool by_age = false;       ///< The earliest birth is first.
  bool by_chance = false;    ///< The lowest random number is first.
  bool by_rotation = false;  ///< The input after the last winner is first.

  bool is_fair() const { return by_age || by_chance || by_rotation; }

  static const std::vector<Arbitration>& all();
};

}  // namespace crosspoint
