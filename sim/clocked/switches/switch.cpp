#include "sim/clocked/switches/switch.hpp"

#include <algorithm>
#include <stdexcept>

namespace crosspoint {

const std::vector<SwitchDesign>& switch_designs() {
  static const std::vector<SwitchDesign> designs{
      {"output", make_fifo_switches},
      {"input", make_fifo_switches},
      {"virtual-output", make_allocated_switches},
      {"shared-input", make_allocated_switches},
      {"shared", make_fifo_switches},
      {"crosspoint", make_crosspoint_switches},
  };
  return designs;
}

std::unique_ptr<Switches> make_switches(Links& links, std::size_t stage) {
  const Network& network = links.network();
  if (network.combines()) {
    return make_combining_switches(links, stage);
  }
  // The latch of an unbuffered switch is an output queue of one slot.
  const std::string_view name = network.buffered() ? network.buffering->name : "output";
  const auto found = std::ranges::find(switch_designs(), name, &SwitchDesign::name);
  if (found == switch_designs().end()) {
    throw std::logic_error("the plain engine has no switch for this network.buffering");
  }
  return found->make(links, stage);
}

}  // namespace crosspoint
