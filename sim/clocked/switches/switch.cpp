#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {

Switch::Switch(SwitchSize size, Arbitration arbitration, OutputRules rules)
    : outputs_(size.outputs, {{}, rules.slots, Arbiter(arbitration, size.inputs)}), rules_(rules) {}

void Switch::grant(std::span<Bid> ordered, Output& wanted, Cycle now) const {
  for (Bid& bid : ordered) {
    bid.granted = wanted.credits > 0 && wanted.free_at <= now;
    if (bid.granted) {
      bid.packet.ready = now + rules_.latency;
      wanted.queue.push(bid.packet);
      --wanted.credits;
      wanted.free_at = now + rules_.exclusive_for;
    }
  }
  wanted.arbiter.record(ordered);
}

}  // namespace crosspoint
