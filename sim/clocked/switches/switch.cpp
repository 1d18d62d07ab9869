#include "sim/clocked/switches/switch.hpp"

#include <algorithm>
#include <stdexcept>

namespace crosspoint {

const std::vector<SwitchDesign>& switch_designs() {
  static const std::vector<SwitchDesign> designs{
      {"output", make_fifo_switches, make_independent_arbiters},
      {"input", make_fifo_switches, make_independent_arbiters},
  };
  return designs;
}

SwitchDesign switch_design(const Network& network) {
  // The latch of an unbuffered switch is an output queue of one slot.
  const std::string_view name = network.buffered() ? network.buffering->name : "output";
  const auto found = std::ranges::find(switch_designs(), name, &SwitchDesign::name);
  if (found == switch_designs().end()) {
    throw std::logic_error("the plain engine has no switch for this network.buffering");
  }
  return *found;
}

}  // namespace crosspoint
