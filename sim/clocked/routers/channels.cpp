#include "sim/clocked/routers/channels.hpp"

#include "sim/clocked/routers/timing.hpp"

namespace crosspoint {

Channels::Channels(const Links& links)
    : links_(&links),
      waits_for_tail_credit_(links.network().wait_for_tail_credit),
      per_port_(static_cast<std::uint32_t>(links.network().channels)),
      first_sink_(static_cast<std::uint32_t>(links.all().size() - links.graph().destinations())),
      wires_(links.all().size()),
      free_(wires_.size(), UINT64_MAX >> (64 - per_port_)),
      packets_(wires_.size()),
      channels_(wires_.size() * per_port_),
      queues_(channels_.size()),
      draining_(channels_.size()),
      selected_(wires_.size()) {
  for (std::uint32_t link = 0; link < wires_.size(); ++link) {
    connect(link);
  }
  const auto common = [this](Cycle Wire::*delay) {
    const auto [least, most] = std::ranges::minmax(wires_, {}, delay);
    return least.*delay == most.*delay ? std::optional(least.*delay) : std::nullopt;
  };
  common_flit_delay_ = common(&Wire::flit_delay);
  common_credit_delay_ = common(&Wire::credit_delay);
}

void Channels::connect(std::uint32_t link) {
  const Network& network = links_->network();
  const Graph::Link& ends = links_->graph().links()[link];
  const bool to_sink = ends.to.is_terminal();
  const std::uint32_t port =
      ends.to.index +
      (to_sink ? first_sink_ : links_->graph().switches()[ends.to.node].first_input);
  const Cycle latency = latency_of(network, ends);
  const std::size_t counting = ends.from.is_terminal() ? 1 : network.credit_delay;
  ports_of_links_.push_back(port);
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
