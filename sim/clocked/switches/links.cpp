#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

Links::Links(Terminals& terminals, Direction direction)
    : terminals_(&terminals),
      direction_(direction),
      wiring_(&terminals.workload().wiring(direction)),
      routing_(terminals.stream(Purpose::routing)),
      renews_routes_(network().routing == Routing::renewal && direction == Direction::requests),
      transfer_(static_cast<Cycle>(network().transfer_cycles())),
      first_random_place_(network().input_buffered() ? graph().sources() : 0),
      by_stage_(graph().stages() + 1),
      freed_(network().credit_delay),
      freed_now_(freed_.data()) {
  links_.reserve(graph().links().size());
  for (const Graph::Link& ends : graph().links()) {
    const Graph::Port owner = network().input_buffered() ? ends.to : ends.from;
    by_stage_[graph().stage_of(owner)].push_back(static_cast<std::uint32_t>(links_.size()));
    links_.push_back(link_for(ends));
  }
}

Link Links::link_for(const Graph::Link& ends) const {
  const bool at_inputs = network().input_buffered();
  // As it stands, this is a latch, which can empty in the cycle that fills it.
  Link link{.end = ends.to, .credits = 1, .exclusive_for = at_inputs ? transfer_ : 0};
  if (!ends.to.is_terminal()) {
    link.first_output = graph().switches()[ends.to.node].first_output;
    link.routes = renews_routes_ ? nullptr : wiring_->routing->table(ends.to.node);
  }
  if (ends.has_buffer(at_inputs)) {
    const std::size_t slots =
        ends.slots > 0 && network().buffered() ? ends.slots : network().slots();
    // Memory runs out long before an unbounded buffer runs out of 2^32 credits.
    link.credits = static_cast<std::uint32_t>(std::min<std::size_t>(slots, UINT32_MAX));
    link.delay = static_cast<Cycle>(network().hop_time(ends.delay));
    link.refills_at_once = network().slot_admission() == Admission::same_cycle;
  }
  return link;
}

std::uint32_t Links::route(const Packet& packet, std::size_t from) const {
  const Graph::Port at = links_[from].end;
  if (!renews_routes_) {
    const auto draw = terminals_->paths().draw_for(packet, direction_);
    return static_cast<std::uint32_t>(wiring_->next_link(from, packet.destination(), draw)) -
           links_[from].first_output;
  }
  const Chance upper = terminals_->workload().upper_chance(from);
  return upper.happens(routing_.draw(now(), random_place(at.node))[at.index]) ? 0 : 1;
}

void Links::report(const Bid& bid) const {
  // Where inputs have buffers, a packet has entered the network before it bids at a switch.
  const bool entering = bid.link < graph().sources() && !network().input_buffered();
  report(*bid.packet, bid.granted, place_of(graph(), bid.output, entering));
}

void Links::report(const Packet& packet, bool moved, Event::Place place) const {
  terminals_->report(moved ? Event::Kind::moved : Event::Kind::refused, packet, place,
                     moved ? transfer(packet) : 0);
}

void Links::give_up(Packet& packet, Refusal refusal) {
  if (refusal == Refusal::returns_to_sender) {
    returning_packets_.push_back(&packet);
  } else {
    terminals_->lose(packet);
  }
}

void Links::collect_credits() {
  // A replay skips idle cycles, whose credits are then due too.
  const std::size_t cycles = std::min<std::size_t>(now() + 1 - collected_until_, freed_.size());
  for (std::size_t back = 0; back < cycles; ++back) {
    std::vector<Link*>& due = freed_[(now() - back) % freed_.size()];
    for (Link* link : due) {
      ++link->credits;
    }
    due.clear();
  }
  collected_until_ = now() + 1;
  freed_now_ = &freed_[now() % freed_.size()];
}

void Links::return_packets() {
  for (Packet* packet : returning_packets_) {
    terminals_->return_to_sender(*packet);
  }
  returning_packets_.clear();
}

}  // namespace crosspoint
