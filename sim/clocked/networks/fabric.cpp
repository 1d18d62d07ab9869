#include "sim/clocked/networks/fabric.hpp"

#include "sim/clocked/networks/senders.hpp"

namespace crosspoint {

Fabric::Fabric(Terminals& terminals, Direction direction, SwitchDesign design)
    : links_(terminals, direction), buffers_at_inputs_(links_.network().input_buffered()) {
  add_senders();
  // The last stage acts first, so that a slot freed at once can be filled from upstream in the same
  // cycle. Where credits take a cycle or more, the order makes no difference to the moves.
  for (const std::size_t node : links_.graph().last_stage_first()) {
    switches_.push_back(design.buffers(links_, node, design.allocator(links_, node)));
  }
  add_receivers();
}

void Fabric::add_senders() {
  for (std::size_t source = 0; source < links_.graph().sources(); ++source) {
    if (links_.direction() == Direction::requests) {
      senders_.push_back(std::make_unique<RequestOutlet>(links_, source));
    } else {
      senders_.push_back(std::make_unique<ReplyOutlet>(links_, source));
    }
    if (!buffers_at_inputs_) {
      links_[source].outlet = senders_.back().get();
    }
  }
}

void Fabric::add_receivers() {
  const std::vector<Graph::Link>& ends = links_.graph().links();
  for (std::size_t number = 0; number < ends.size(); ++number) {
    if (ends[number].to.is_terminal()) {
      if (buffers_at_inputs_) {
        latches_.emplace_back(links_, links_[number]);
      }
      receivers_.push_back({links_[number].outlet, ends[number].to.index});
    }
  }
}

void Fabric::run_cycle() {
  links_.collect_credits();
  if (!buffers_at_inputs_) {
    eject();
  }
  for (const auto& each : switches_) {
    each->run_cycle(bids_);
  }
  if (buffers_at_inputs_) {
    inject();
    eject();
  }
  links_.return_packets();
}

/// Moves the senders' packets into the first input buffers.
void Fabric::inject() {
  const Cycle now = links_.now();
  for (std::size_t source = 0; source < senders_.size(); ++source) {
    Outlet& sender = *senders_[source];
    const Packet* packet = sender.offer(now);
    if (packet == nullptr) {
      continue;
    }
    const bool has_room = links_[source].room(now) > 0;
    links_.report(*packet, has_room, {.line = source, .entering = true});
    if (has_room) {
      links_.send(links_[source], *packet);
      sender.take(now);
    } else {
      sender.refuse(*packet);
    }
  }
}

/// Hands the packets at the ends of their paths to the modules or the processors.
void Fabric::eject() {
  Terminals& terminals = links_.terminals();
  const Cycle now = terminals.now();
  for (const auto [outlet, number] : receivers_) {
    const Packet* offered = outlet->offer(now);
    if (offered == nullptr) {
      continue;
    }
    Packet packet = *offered;
    if (packet.is_reply) {
      outlet->take(now);
      terminals.complete(packet);
    } else if (terminals.modules()[number].has_room()) {
      outlet->take(now);
      packet.request.module = number;  // Renewal routing may stray.
      terminals.hand_to_module(packet);
    } else {
      links_.report(packet, false, {links_.graph().stages() + 1, number});
      outlet->refuse(packet);
    }
  }
}

}  // namespace crosspoint
