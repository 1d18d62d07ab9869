#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

Links::Links(Terminals& terminals, Direction direction)
    : terminals_(&terminals),
      direction_(direction),
      wiring_(&terminals.workload().wiring(direction)),
      routing_(terminals.stream(Purpose::routing)),
      draws_(terminals.stream(direction == Direction::requests ? Purpose::allocation
                                                               : Purpose::reply_allocation)),
      renews_routes_(network().routing == Routing::renewal && direction == Direction::requests),
      transfer_(static_cast<Cycle>(network().transfer_cycles())),
      credit_delay_(static_cast<Cycle>(network().credit_delay)),
      first_random_place_(network().input_buffered() ? graph().sources() : 0),
      by_stage_(graph().stages() + 1),
      claims_(network().path_choice == PathChoice::adaptive ? graph().links().size() : 0) {
  links_.reserve(graph().links().size());
  for (const Graph::Link& ends : graph().links()) {
    const Graph::Port owner = network().input_buffered() ? ends.to : ends.from;
    by_stage_[graph().stage_of(owner)].push_back(static_cast<std::uint32_t>(links_.size()));
    links_.push_back(link_for(links_.size()));
  }
}

std::uint32_t Links::slots_of(std::size_t number) const {
  const std::size_t standard = network().slots();
  return as_credits(network().buffered() ? graph().links()[number].slots_or(standard) : standard);
}

std::uint32_t Links::credits_for(std::size_t number) const {
  if (!network().has_control(Buffering::Control::allocator)) {
    return slots_of(number);
  }
  const Graph::Link& ends = graph().links()[number];
  // One input has its share of the switch's queues. An exit queues as much as an input does.
  const SwitchSize size =
      graph().switches()[(ends.to.is_terminal() ? ends.from : ends.to).node].size;
  const std::size_t queues = network().buffering->buffers(size) / size.inputs;
  return as_credits(queues * slots_of(number));
}

Link Links::link_for(std::size_t number) const {
  const Graph::Link& ends = graph().links()[number];
  const bool at_inputs = network().input_buffered();
  // As it stands, this is a latch, which can empty in the cycle that fills it.
  Link link{.end = ends.to, .credits = 1, .exclusive_for = at_inputs ? transfer_ : 0};
  if (!ends.to.is_terminal()) {
    link.first_output = graph().switches()[ends.to.node].first_output;
    link.routes = renews_routes_ ? nullptr : wiring_->table(ends.to.node);
  }
  link.is_sped_up = network().sped_up() && !ends.from.is_terminal();
  if (ends.has_buffer(at_inputs) || link.is_sped_up) {
    link.credits = credits_for(number);
  }
  if (ends.has_buffer(at_inputs)) {
    link.delay = time_on_link(network(), ends);
    link.refills_at_once = network().slot_admission() == Admission::same_cycle;
  }
  return link;
}

std::uint32_t Links::route(const Packet& packet, std::size_t from) const {
  const Graph::Port at = links_[from].end;
  if (!renews_routes_) {
    return drawn_link(packet, from) - links_[from].first_output;
  }
  const Chance upper = terminals_->workload().upper_chance(from);
  return upper.happens(routing_.draw(now(), random_place(at.node))[at.index]) ? 0 : 1;
}

/// A head prefers a link that can still take it in this cycle.
std::uint32_t Links::claim_link(const Packet& packet, std::size_t from) {
  return best_link(packet, from, [&](std::size_t link, std::uint32_t claims) {
    return std::pair(links_[link].room(now()) > claims,
                     std::int64_t{links_[link].credits} - claims);
  });
}

void Links::report(const Bid& bid) const {
  // Where inputs have buffers, a packet has entered the network before it bids at a switch.
  const bool entering = bid.link < graph().sources() && !network().input_buffered();
  report(*bid.packet, bid.granted, place_of(graph(), bid.output, entering));
}

void Links::give_up(Packet& packet, Refusal refusal) {
  if (refusal == Refusal::returns_to_sender) {
    returning_packets_.push_back(&packet);
  } else {
    terminals_->lose(packet);
  }
}

void Links::begin_cycle() {
  draws_.begin_cycle(now());
  returning_credits_.take_due(now(), [](std::uint32_t* credits) { ++*credits; });
}

void Links::return_packets() {
  for (Packet* packet : returning_packets_) {
    terminals_->return_to_sender(*packet);
  }
  returning_packets_.clear();
}

}  // namespace crosspoint
