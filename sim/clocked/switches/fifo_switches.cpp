#include "sim/clocked/switches/fifo_switches.hpp"

#include "sim/clocked/switches/crossbars.hpp"
#include "support/for_each_where.hpp"

namespace crosspoint {
namespace {

/// Input queues that move several times in a cycle. It is then the crossbar that keeps a packet
/// waiting for the one in front, and not the queue.
class SpedUpFifoSwitches final : public FifoSwitches {
 public:
  SpedUpFifoSwitches(Links& links, std::size_t stage)
      : FifoSwitches(links, stage), ports_(links.graph(), stage), crossbars_(links, ports_) {}

  void run_cycle() override {
    crossbars_.run_cycle([this] { run_step(); });
  }

 private:
  void run_step() {
    const auto is_busy = [this](const Bid& bid) {
      return !crossbars_.are_free(ports_.pair_of(bid));
    };
    const std::span<const Bid> bids = settle(without(collect_bids(), is_busy));
    for (const Bid& bid : bids) {
      if (bid.granted) {
        crossbars_.hold(ports_.pair_of(bid), *bid.packet);
      }
    }
    move_packets(bids);
  }

  SwitchPorts ports_;
  Crossbars crossbars_;
};

}  // namespace

FifoSwitches::FifoSwitches(Links& links, std::size_t stage)
    : links_(&links),
      inputs_(links.graph().links_into_stage(stage)),
      queue_time_(
          links.network().sped_up() ? 0 : static_cast<Cycle>(links.network().transfer_cycles())),
      bids_(inputs_.size()) {
  const Network& network = links.network();
  const bool pooled = network.buffered() && network.buffering == "shared";
  arbiters_ = (pooled ? make_pool_arbiters : make_independent_arbiters)(links, stage);
  const Refusal refusal = refusal_inside(links.terminals().scenario(), links.direction());
  queues_.reserve(links.buffered_in(stage).size());
  for (const std::size_t link : links.buffered_in(stage)) {
    queues_.emplace_back(links[link], refusal);
  }
}

std::span<Bid> FifoSwitches::collect_bids() {
  Links& links = *links_;
  const Cycle now = links.now();
  const auto holds_packets = [&](std::size_t input) { return links[inputs_[input]].packets > 0; };
  Bid* end = bids_.data();
  for_each_where(inputs_.size(), holds_packets, [&](std::uint32_t input) {
    const std::uint32_t link = inputs_[input];
    if (Packet* packet = links[link].queue->head(now)) {
      *end++ = links.bid_of(*packet, link);
    }
  });
  return {bids_.data(), end};
}

void FifoSwitches::move_packets(std::span<const Bid> bids) {
  Links& links = *links_;
  const Cycle now = links.now();
  const bool watched = links.terminals().is_watched();
  for (const Bid& bid : bids) {
    if (watched) {
      links.report(bid);
    }
    Packet& packet = *bid.packet;
    Link& input = links[bid.link];
    Link& output = links[bid.output];
    if (bid.granted) {
      input.queue->release(packet, now + queue_time_ * packet.flits);
      links.free_slot(input);
      output.queue->receive(output.carry(packet, now));
    } else {
      input.queue->refuse(packet, input, links);
    }
  }
}

std::unique_ptr<Switches> make_fifo_switches(Links& links, std::size_t stage) {
  if (links.network().sped_up()) {
    return std::make_unique<SpedUpFifoSwitches>(links, stage);
  }
  return std::make_unique<FifoSwitches>(links, stage);
}

}  // namespace crosspoint
