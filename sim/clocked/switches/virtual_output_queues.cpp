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
  const Links& links = *all_->links_;
  return {first_.input, first_.output + (links.adapts() ? adaptive_output(packet)
                                                        : links.output_of(packet, link_))};
}

/// A packet chooses as it comes in: by the room in this input's queues, and then by that beyond
/// them.
std::uint32_t VirtualOutputQueues::Input::adaptive_output(const Packet& packet) const {
  Links& links = *all_->links_;
  const std::uint32_t first_output = links.all()[link_].first_output;
  const std::size_t first_pair = all_->ports_->number_of(first_);
  const auto free_slots = [&](std::size_t link, std::uint32_t claims) {
    return std::pair(
        all_->have_own_credits() ? all_->credits_[first_pair + link - first_output] : 0,
        std::int64_t{links.all()[link].credits} - claims);
  };
  return links.best_link(packet, link_, free_slots) - first_output;
}

void VirtualOutputQueues::Input::for_each_head(
    Cycle /*now*/, const std::function<void(const Packet&)>& visit) const {
  const std::size_t classes = all_->links_->terminals().scenario().traffic.classes.size();
  for (std::uint32_t output = 0; output < all_->ports_->outputs().ports; ++output) {
    for (std::size_t priority = 0; priority < classes; ++priority) {
      if (const Pair pair{first_.input, first_.output + output};
          !all_->queues_.is_empty(pair, priority)) {
        visit(all_->queues_.head(pair, priority));
      }
    }
  }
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
