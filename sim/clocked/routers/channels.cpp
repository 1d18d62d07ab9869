#include "sim/clocked/routers/channels.hpp"

#include "sim/clocked/routers/timing.hpp"

namespace crosspoint {

Channels::Channels(Links& links)
    : links_(&links),
      waits_for_tail_credit_(links.network().wait_for_tail_credit),
      has_classes_(links.network().has_channel_classes() &&
                   links.wiring().routing->has_channel_classes()),
      per_port_(static_cast<std::uint32_t>(links.network().channels)),
      first_sink_(static_cast<std::uint32_t>(links.all().size() - links.graph().exits().size())),
      classes_{UINT64_MAX, bit_of((per_port_ + 1) / 2) - 1, ~(bit_of((per_port_ + 1) / 2) - 1)},
      ports_of_links_(links.all().size()),
      wires_(links.all().size()),
      free_(wires_.size(), UINT64_MAX >> (64 - per_port_)),
      packets_(wires_.size()),
      channels_(wires_.size() * per_port_),
      queues_(channels_.size()),
      draining_(channels_.size()),
      selected_(wires_.size()) {
  std::uint32_t port = 0;
  for (std::size_t node = 0; node < links.graph().switches().size(); ++node) {
    for (const std::uint32_t link : links.graph().links_into(node)) {
      connect(link, port++);
    }
  }
  for (const std::uint32_t link : links.graph().exits()) {
    connect(link, port++);
  }
  const auto common = [this](Cycle Wire::*delay) {
    const auto [least, most] = std::ranges::minmax(wires_, {}, delay);
    return least.*delay == most.*delay ? std::optional(least.*delay) : std::nullopt;
  };
  common_flit_delay_ = common(&Wire::flit_delay);
  common_credit_delay_ = common(&Wire::credit_delay);
}

void Channels::connect(std::uint32_t link, std::uint32_t port) {
  const Network& network = links_->network();
  const Graph::Link& ends = links_->graph().links()[link];
  const bool to_sink = ends.to.is_terminal();
  const Cycle latency = latency_of(network, ends);
  const std::size_t counting = ends.from.is_terminal() ? 1 : network.credit_delay;
  ports_of_links_[link] = port;
  wires_[port] = {.routes = links_->all()[link].routes,
                  .first_output = links_->all()[link].first_output,
                  .link = link,
                  .flit_delay = 1 + latency,
                  .credit_delay = static_cast<Cycle>(latency + counting),
                  .ends_at_sink = to_sink ? 1U : 0U};
  const auto lanes = static_cast<std::uint32_t>(network.input_speedup);
  for (std::uint32_t index = 0; index < per_port_; ++index) {
    channels_[port * per_port_ + index] = {.credits = links_->slots_of(link),
                                           .port = port,
                                           .switch_input = port * lanes + index % lanes,
                                           .index = static_cast<std::uint8_t>(index)};
  }
}

std::uint8_t Channels::class_at(std::uint32_t link, const Packet& packet) const {
  return links_->wiring().routing->channel_class(links_->all()[link].end.node, packet.source(),
                                                 packet.destination());
}

/// An adaptive router takes the link with the most credits in the packet's class.
std::uint32_t Channels::choose_link(const VirtualChannel& channel, const Packet& packet) const {
  const auto credits_of = [&](std::size_t link, std::uint32_t claims) {
    std::int64_t credits = 0;
    for (const VirtualChannel& next :
         all().subspan(std::size_t{port_of_link(link)} * per_port_, per_port_)) {
      credits += (of_class(channel.channel_class) & bit_of(next.index)) != 0 ? next.credits : 0;
    }
    // A packet that has claimed the link is about to take a channel of it.
    return credits - std::int64_t{claims} * links_->slots_of(link);
  };
  const std::uint32_t from = link_of_port(channel.port);
  return links_->adapts() ? links_->best_link(packet, from, credits_of)
                          : links_->drawn_link(packet, from);
}

std::vector<Wait> Channels::waits() const {
  std::vector<Wait> found;
  for (std::uint32_t number = 0; number < first_sink_ * per_port_; ++number) {
    const VirtualChannel& channel = channels_[number];
    const std::uint32_t first = port_of_link(channel.output) * per_port_;
    for (std::uint32_t index = 0; channel.flits > 0 && index < per_port_; ++index) {
      if (channel.flits_left > 0 ? first + index == channel.next
                                 : (of_class(channel.channel_class) & bit_of(index)) != 0) {
        found.push_back({number, first + index, link_of_port(channel.port),
                         front(number).request.birth, front(number).processor});
      }
    }
  }
  return found;
}

void Channels::send_flits(std::span<const std::uint32_t> numbers, Cycle start) {
  if (!common_flit_delay_) {
    std::ranges::for_each(numbers, [&](std::uint32_t number) { send_flit(number, start); });
    return;
  }
  VirtualChannel* const channels = channels_.data();
  const std::uint32_t first_at_sinks = first_sink_ * per_port_;
  selected_.select(numbers, [=](std::uint32_t number) {
    --channels[number].credits;
    return number < first_at_sinks;
  });
  flits_[0].add_all(start + *common_flit_delay_, selected_.items());
  if (selected_.items().size() < numbers.size()) {
    selected_.select(numbers, [=](std::uint32_t number) { return number >= first_at_sinks; });
    flits_[1].add_all(start + *common_flit_delay_, selected_.items());
  }
}

void Channels::return_credits(std::span<const std::uint32_t> numbers, Cycle start) {
  if (common_credit_delay_) {
    credits_.add_all(start + *common_credit_delay_, numbers);
  } else {
    std::ranges::for_each(numbers, [&](std::uint32_t number) { return_credit(number, start); });
  }
}

void Channels::begin_cycle(WorkList& heads) {
  const std::span<VirtualChannel> channels = channels_;
  flits_[0].take_due(links_->now(), [&](std::uint32_t number) {
    ++channels[number].flits;
    heads.add_if(std::exchange(channels[number].head_seen, 1) == 0, number);
  });
  if (!waits_for_tail_credit_) {
    credits_.take_due(links_->now(), [&](std::uint32_t number) { ++channels[number].credits; });
    return;
  }
  credits_.take_due(links_->now(), [&](std::uint32_t number) {
    VirtualChannel& channel = channels[number];
    ++channel.credits;
    if (draining_.contains(number) &&
        channel.credits == links_->slots_of(link_of_port(channel.port))) {
      draining_.erase(number);
      release(channel);
    }
  });
}

}  // namespace crosspoint
