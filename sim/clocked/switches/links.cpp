#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

Links::Links(Terminals& terminals, Direction direction)
    : terminals_(&terminals),
      direction_(direction),
      wiring_(&terminals.workload().wiring(direction)),
      routing_(terminals.stream(direction == Direction::requests ? Purpose::routing
                                                                 : Purpose::reply_routing)),
      renews_routes_(network().routing == Routing::renewal && direction == Direction::requests),
      transfer_(static_cast<Cycle>(network().transfer_cycles())),
      first_random_place_(network().input_buffered() ? graph().sources() : 0),
      occupancy_(graph().stages() + 1) {
  links_.reserve(graph().links().size());
  for (const Graph::Link& ends : graph().links()) {
    links_.push_back(link_for(ends));
  }
}

Link Links::link_for(const Graph::Link& ends) const {
  const bool at_inputs = network().input_buffered();
  const Cycle exclusive_for = at_inputs ? transfer_ : 0;
  if (!ends.has_buffer(at_inputs)) {
    // A latch in front of a destination, which can empty in the cycle that fills it. A source's
    // link has no buffer.
    return {.credits = 1, .exclusive_for = exclusive_for};
  }
  const std::size_t slots = ends.slots > 0 && network().buffered() ? ends.slots : network().slots();
  const bool same_cycle = network().slot_admission() == Admission::same_cycle;
  // Memory runs out long before an unbounded buffer runs out of 2^32 credits.
  return {.credits = static_cast<std::uint32_t>(std::min<std::size_t>(slots, UINT32_MAX)),
          .stage = static_cast<std::uint32_t>(graph().stage_of(at_inputs ? ends.to : ends.from)),
          .delay = static_cast<Cycle>(network().hop_time(ends.delay)),
          .credit_delay = static_cast<Cycle>(same_cycle ? 0 : network().credit_delay),
          .exclusive_for = exclusive_for};
}

std::uint32_t Links::renewed_route(std::size_t node, std::size_t input) const {
  const Chance upper = terminals_->workload().upper_chance(graph().link_into(node, input));
  return upper.happens(routing_.draw(now(), random_place(node))[input]) ? 0 : 1;
}

void Links::report(const Packet& packet, bool moved, Event::Place place) const {
  terminals_->report(moved ? Event::Kind::moved : Event::Kind::refused, packet, place,
                     moved ? transfer_ : 0);
}

void Links::give_up(const Packet& packet, Refusal refusal) {
  if (refusal == Refusal::returns_to_sender) {
    returning_packets_.push_back(packet);
  } else {
    terminals_->lose(packet);
  }
}

void Links::collect_credits() {
  while (!returning_credits_.empty() && returning_credits_.front().due <= now()) {
    ++returning_credits_.pop().link->credits;
  }
}

void Links::return_packets() {
  for (const Packet& packet : returning_packets_) {
    terminals_->return_to_sender(packet);
  }
  returning_packets_.clear();
}

}  // namespace crosspoint
