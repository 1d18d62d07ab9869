#include "sim/clocked/switches/virtual_output_queues.hpp"

namespace crosspoint {

VirtualOutputQueues::VirtualOutputQueues(Links& links, const SwitchPorts& ports)
    : links_(&links),
      ports_(&ports),
      bounded_(links.network().slots() != unbounded),
      queues_(ports, links.terminals().scenario().traffic.classes.size()) {
  if (bounded_ && links.network().buffering == "virtual-output") {
    credits_.resize(ports.pairs());
  }
  inputs_.reserve(ports.inputs().size());
  for (std::uint32_t input = 0; input < ports.inputs().size(); ++input) {
    const std::uint32_t link = ports.link_into(input);
    if (link == SwitchPorts::no_link) {
      continue;
    }
    links[link].buffer = &inputs_.emplace_back(*this, input);
    links[link].buffer_has_credits = have_own_credits();
    if (have_own_credits()) {
      std::fill_n(&credits_[ports.number_of(ports.pair_of(input, 0))], ports.outputs().ports,
                  links.slots_of(link));
    }
  }
}

inline Pair VirtualOutputQueues::Input::pair_for(const Packet& packet) const {
  return {first_.input, first_.output + all_->links_->output_of(packet, link_)};
}

bool VirtualOutputQueues::Input::has_room_for(const Packet& packet) const {
  return all_->credits_[all_->ports_->number_of(pair_for(packet))] > 0;
}

void VirtualOutputQueues::Input::receive(Packet& packet) {
  const Pair pair = pair_for(packet);
  if (all_->have_own_credits()) {
    --all_->credits_[all_->ports_->number_of(pair)];
  }
  all_->queues_.prefetch_last(pair, packet);
  all_->arrivals_.add(packet.ready, {&packet, pair});
}

}  // namespace crosspoint
