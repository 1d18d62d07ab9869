#include "sim/clocked/routers/routers.hpp"

#include <map>

namespace crosspoint {
namespace {

std::unique_ptr<SwitchAllocator> make_switch_allocator(Links& links, const Channels& channels) {
  return links.network().allocator->by_rotation ? make_ranking_allocator(links, channels)
                                                : make_matrix_allocator(links, channels);
}

}  // namespace

Routers::Routers(Links& links, Channels& channels)
    : links_(&links),
      channels_(&channels),
      steps_(links.network().speedup),
      routing_delay_(static_cast<Cycle>(links.network().routing_delay)),
      switch_delay_(static_cast<Cycle>(links.network().switch_delay)),
      speculates_(links.network().speculative),
      channel_allocator_(links.network(), channels),
      switch_allocator_(make_switch_allocator(links, channels)),
      paces_(links.network().sped_up() ? channels.ports() : 0),
      heads_(channels.all().size()),
      routed_(heads_),
      active_(heads_),
      bidders_(heads_),
      movers_(channels.ports()),
      targets_(movers_),
      tails_(movers_) {}

void Routers::run_cycle() {
  channels_->begin_cycle(heads_);
  routing_.take_due(links_->now(), [this](std::uint32_t number) { routed_.add(number); });
  steps_.run_cycle(links_->now(), [this] { run_step(); });
}

// Decisions must see the state in which the step began. So the switch is allocated before channels
// are given out, and packets finish, or start to wait, only after both.
void Routers::run_step() {
  start_packets();
  collect_bids();
  std::span<const std::uint32_t> winners = switch_allocator_->allocate(bidders_.items());
  const std::size_t active_before = active_.items().size();
  allocate_channels();
  if (speculates_) {
    // A speculation is wasted unless the packet has just won a channel with a credit.
    const std::span<const VirtualChannel> channels = channels_->all();
    movers_.select(winners, [channels](std::uint32_t number) {
      return both(channels[number].flits_left > 0, channels[channels[number].next].credits > 0);
    });
    winners = movers_.items();
  }
  if (links_->terminals().switches_are_watched()) {
    report_heads(winners, active_before);
  }
  move_flits(winners);
  finish_packets();
  start_waiting(routed_.take());
}

void Routers::start_packets() {
  if (routing_delay_ == 0) {
    start_waiting(heads_.take());
  } else if (routing_delay_ == 1) {
    std::swap(heads_, routed_);
  } else {
    for (const std::uint32_t number : heads_.take()) {
      routing_.add(links_->now() + routing_delay_ - 1, number);
    }
  }
}

void Routers::start_waiting(std::span<const std::uint32_t> routed) {
  for (const std::uint32_t number : routed) {
    VirtualChannel& channel = (*channels_)[number];
    const Packet& packet = channels_->front(number);
    channels_->route(channel, packet);
    channel.priority = packet.priority;
  }
  // In one loop, each packet's chain of look-ups would have to end before the next could begin.
  for (const std::uint32_t number : routed) {
    channel_allocator_.ask(number, channels_->port_of_link((*channels_)[number].output));
  }
}

void Routers::collect_bids() {
  const std::span<const VirtualChannel> channels = channels_->all();
  active_.keep([channels](std::uint32_t number) { return channels[number].flits_left > 0; });
  bidders_.select(active_.items(), [channels](std::uint32_t number) {
    return std::min(channels[number].flits, channels[channels[number].next].credits) > 0;
  });
  if (speculates_) {
    channel_allocator_.for_each_waiter([&](std::uint32_t number, std::uint32_t port) {
      bidders_.add_if(
          channels_->first_open(port, 0, channels[number].channel_class) != Channels::none, number);
    });
  }
}

void Routers::allocate_channels() {
  for (const auto [waiter, next] : channel_allocator_.allocate()) {
    Packet& packet = channels_->front(waiter);
    channels_->hold(next, packet);
    (*channels_)[waiter].next = next;
    (*channels_)[waiter].flits_left = packet.flits;
    active_.add(waiter);
  }
}

void Routers::move_flits(std::span<const std::uint32_t> winners) {
  const std::span<VirtualChannel> channels = channels_->all();
  const Cycle now = links_->now();
  // The traversal begins with the next step.
  const Cycle crossed_at = now + (steps_.is_last_of_cycle() ? 1 : 0) + switch_delay_ - 1;
  if (paces_.empty()) {
    targets_.gather(winners, [channels](std::uint32_t number) {
      return std::pair(true, channels[number].next);
    });
    channels_->send_flits(targets_.items(), crossed_at);
    channels_->return_credits(winners, now);
  } else {
    std::ranges::for_each(winners, [&](std::uint32_t number) { send_paced(number, crossed_at); });
  }
  tails_.select(winners, [channels](std::uint32_t number) {
    --channels[number].flits;
    return --channels[number].flits_left == 0;
  });
}

/// A link starts one flit in a cycle, and one message of credits. The credits that an input returns
/// in one step make one message.
void Routers::send_paced(std::uint32_t number, Cycle crossed_at) {
  const VirtualChannel& channel = (*channels_)[number];
  Pace& input = paces_[channel.port];
  if (std::exchange(input.credit_step, steps_.now()) != steps_.now()) {
    input.credits_from = std::max(links_->now(), input.credits_from) + 1;
  }
  channels_->return_credit(number, input.credits_from - 1);
  Pace& output = paces_[(*channels_)[channel.next].port];
  output.flits_from = std::max(crossed_at, output.flits_from) + 1;
  channels_->send_flit(channel.next, output.flits_from - 1);
}

void Routers::finish_packets() {
  for (const std::uint32_t number : tails_.items()) {
    VirtualChannel& channel = (*channels_)[number];
    channels_->take_packet(number);
    channels_->discount_packet(number);
    channels_->count_packet(channel.next);
    channels_->close(channel.next);
    channel.head_seen = channel.flits > 0 ? 1 : 0;
    heads_.add_if(channel.flits > 0, number);
  }
}

/// A head is refused in each step in which it fails to get the channel or the switch that it needs.
void Routers::report_heads(std::span<const std::uint32_t> winners,
                           std::size_t active_before) const {
  std::map<std::uint32_t, bool> moves;
  channel_allocator_.for_each_waiter(
      [&](std::uint32_t number, std::uint32_t) { moves[number] = false; });
  for (const std::uint32_t number : active_.items().first(active_before)) {
    moves[number] = false;
  }
  for (const std::uint32_t number : winners) {
    moves[number] = true;
  }
  for (const auto& [number, moved] : moves) {
    const VirtualChannel& channel = (*channels_)[number];
    const Packet& packet = channels_->front(number);
    if (channel.flits_left == 0 || channel.flits_left == packet.flits) {
      links_->report(packet, moved, place_of(links_->graph(), channel.output, false));
    }
  }
}

}  // namespace crosspoint
