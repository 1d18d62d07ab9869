#include "crosspoint/sim/clocked/switch.hpp"

namespace crosspoint {

Switch::Switch(const Network& network)
    : outputs_{OutputQueue(network.slots(), network.slot_admission()),
               OutputQueue(network.slots(), network.slot_admission())} {}

std::array<bool, 2> Switch::admit(const Bids& bids, std::size_t first_input) {
  std::array<bool, 2> granted{};
  for (const std::size_t input : {first_input, 1 - first_input}) {
    if (const auto& bid = bids[input]) {
      granted[input] = outputs_[bid->output].admit(bid->packet);
    }
  }
  return granted;
}

}  // namespace crosspoint
