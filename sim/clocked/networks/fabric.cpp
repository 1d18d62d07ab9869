#include "sim/clocked/networks/fabric.hpp"

#include <stdexcept>

#include "support/for_each_where.hpp"

namespace crosspoint {

Fabric::Fabric(Terminals& terminals, Direction direction, SwitchDesign design)
    : terminals_(&terminals),
      links_(terminals, direction),
      carries_replies_(direction == Direction::replies),
      buffers_at_inputs_(links_.network().input_buffered()),
      refusal_at_sender_(refusal_at_sender(terminals.scenario(), direction)) {
  const Graph& graph = links_.graph();
  for (std::size_t stage = graph.stages(); stage > 0; --stage) {
    stages_.push_back(design.switches(links_, stage, design.allocator(links_, stage)));
  }
  const Refusal in_latch =
      buffers_at_inputs_ ? refusal_inside(terminals.scenario(), direction) : refusal_at_sender_;
  latches_.reserve(links_.buffered_in(0).size());
  for (const std::size_t link : links_.buffered_in(0)) {
    latches_.emplace_back(links_[link], in_latch);
  }
  for (std::uint32_t link = 0; link < graph.links().size(); ++link) {
    if (graph.links()[link].to.is_terminal()) {
      if (links_[link].queue == nullptr) {
        throw std::logic_error(
            "switches with buffers at their outputs must end each path in a FifoBuffer");
      }
      exits_.push_back(link);
    }
  }
}

void Fabric::run_cycle() {
  links_.collect_credits();
  if (buffers_at_inputs_) {
    run_switches();
    inject();
    eject();
  } else {
    eject();
    fill_latches();
    run_switches();
    empty_latches();
  }
  links_.return_packets();
}

/// The last stage acts first, so that a slot which refills at once can be filled in this cycle.
void Fabric::run_switches() {
  for (const auto& stage : stages_) {
    stage->run_cycle();
  }
}

void Fabric::for_each_offer(auto visit) {
  const Cycle now = terminals_->now();
  const auto is_free = [&](std::size_t source) {
    return buffers_at_inputs_ ? links_[source].free_at <= now : latches_[source].is_free(now);
  };
  if (carries_replies_) {
    std::vector<MemoryModule>& modules = terminals_->modules();
    const auto has_replies = [&](std::size_t source) { return modules[source].replies() > 0; };
    for_each_where(modules.size(), has_replies, [&](std::uint32_t source) {
      if (const Packet* reply = modules[source].next_reply(now);
          reply != nullptr && is_free(source)) {
        visit(source, *reply);
      }
    });
    return;
  }
  const std::vector<Processor>& processors = terminals_->processors();
  const auto has_requests = [&](std::size_t source) { return processors[source].length() > 0; };
  for_each_where(processors.size(), has_requests, [&](std::uint32_t source) {
    if (is_free(source)) {
      ++terminals_->counts().attempts;
      visit(source, terminals_->head_of(source));
    }
  });
}

void Fabric::release_sender(std::size_t source) {
  if (carries_replies_) {
    terminals_->pool().remove(terminals_->modules()[source].take_reply(terminals_->now()));
  } else {
    terminals_->processors()[source].release_head();
  }
}

/// With output queues a sender bids at the first switch, through a copy of its packet in a latch.
void Fabric::fill_latches() {
  const Cycle now = terminals_->now();
  for_each_offer([&](std::uint32_t source, const Packet& packet) {
    latches_[source].receive(links_[source].carry(terminals_->pool().add(packet), now));
    latched_.push_back(source);
  });
}

void Fabric::empty_latches() {
  for (const std::uint32_t source : latched_) {
    if (links_[source].packets == 0) {
      release_sender(source);
    } else {
      Packet& copy = *latches_[source].head(terminals_->now());
      latches_[source].release(copy, terminals_->now());
      links_.free_slot(links_[source]);
      terminals_->pool().remove(copy);
    }
  }
  latched_.clear();
}

/// With input buffers a sender needs only a credit.
void Fabric::inject() {
  const Cycle now = terminals_->now();
  for_each_offer([&](std::uint32_t source, const Packet& packet) {
    Link& link = links_[source];
    const bool has_room = link.room(now) > 0;
    links_.report(packet, has_room, {.line = source, .entering = true});
    if (has_room) {
      link.buffer->receive(link.carry(terminals_->pool().add(packet), now));
    } else if (refusal_at_sender_ == Refusal::stays) {
      return;
    } else {
      links_.give_up(terminals_->pool().add(packet), refusal_at_sender_);
    }
    release_sender(source);
  });
}

/// Only renewal routing, which ignores addresses, may bring a request to another module.
void Fabric::stray(Packet& packet, std::uint32_t module) const {
  if (carries_replies_ || links_.network().routing != Routing::renewal) {
    throw std::logic_error("a topology routes a packet to the wrong destination");
  }
  packet.request.module = module;
}

/// Hands the packets at the ends of their paths to the modules or the processors.
void Fabric::eject() {
  const Cycle now = terminals_->now();
  const auto holds_packets = [&](std::size_t exit) { return links_[exits_[exit]].packets > 0; };
  for_each_where(exits_.size(), holds_packets, [&](std::uint32_t exit) {
    Link& link = links_[exits_[exit]];
    Packet* packet = link.queue->head(now);
    const std::uint32_t receiver = link.end.index;
    if (packet == nullptr) {
      return;
    }
    if (!carries_replies_ && !terminals_->modules()[receiver].has_room()) {
      links_.report(*packet, false, {links_.graph().stages() + 1, receiver});
      link.queue->refuse(*packet, link, links_);
      return;
    }
    if (packet->destination() != receiver) {
      stray(*packet, receiver);
    }
    link.queue->release(*packet, now + links_.transfer(*packet));
    links_.free_slot(link);
    if (const Cycle tail = links_.tail(*packet); tail == 0) {
      deliver(*packet);
    } else {
      arriving_.emplace(now + tail, packet);
    }
  });
  while (!arriving_.empty() && arriving_.begin()->first == now) {
    deliver(*arriving_.extract(arriving_.begin()).mapped());
  }
}

void Fabric::deliver(Packet& packet) {
  terminals_->counts().flits += packet.flits;
  if (carries_replies_) {
    terminals_->complete(packet);
  } else {
    terminals_->hand_to_module(packet);
  }
}

}  // namespace crosspoint
