#include "sim/clocked/switches/switch.hpp"

#include <map>

namespace crosspoint {

SwitchDesign switch_design(const Network& network) {
  static const std::map<std::string_view, SwitchDesign> by_buffering{
      {"output", {make_fifo_switches, make_independent_arbiters}},
      {"input", {make_fifo_switches, make_independent_arbiters}},
  };
  // The latch of an unbuffered switch is an output queue of one slot.
  return by_buffering.at(network.buffered() ? network.buffering->name : "output");
}

}  // namespace crosspoint
