// The fabric of switches that move whole packets, from buffer to buffer.
#include "sim/clocked/networks/packet_fabric.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "scenario/link_times.hpp"
#include "sim/clocked/switches/fifo_buffer.hpp"
#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {
namespace {

class PacketFabric final : public WholePacketFabric {
 public:
  PacketFabric(Terminals& terminals, Direction direction);

  void run_cycle() override;

 private:
  void run_switches();
  void fill_latches();
  void empty_latches();
  void inject();
  void eject();

  /// Takes the place of a latch in which no packet would ever wait, and spares it the way through.
  class OpenExit final : public Buffer {
   public:
    OpenExit(PacketFabric& fabric, Link& link) : fabric_(&fabric), link_(&link) {
      link.buffer = this;
    }

    void receive(Packet& packet) override {
      fabric_->links_.free_slot(*link_);
      fabric_->check_destination(packet, link_->end.index);
      fabric_->deliver(packet);
    }

   private:
    PacketFabric* fabric_;
    Link* link_;
  };
  bool has_open_exits() const;

  bool buffers_at_inputs_;
  Refusal refusal_at_sender_;
  std::vector<std::unique_ptr<Switches>> stages_;  ///< In the order in which they act.
  std::vector<FifoBuffer> latches_;
  std::vector<OpenExit> open_exits_;
  std::vector<std::uint32_t> exits_;    ///< The links into the destinations.
  std::vector<std::uint32_t> latched_;  ///< The senders whose packets are in their latches.
};

PacketFabric::PacketFabric(Terminals& terminals, Direction direction)
    : WholePacketFabric(terminals, direction),
      buffers_at_inputs_(links_.network().input_buffered()),
      refusal_at_sender_(refusal_at_sender(terminals.scenario(), direction)) {
  const Graph& graph = links_.graph();
  for (std::size_t stage = graph.stages(); stage > 0; --stage) {
    stages_.push_back(make_switches(links_, stage));
  }
  if (has_instant_links(links_.network())) {
    std::ranges::reverse(stages_);
  }
  if (has_open_exits()) {
    open_exits_.reserve(links_.buffered_in(0).size());
    for (const std::size_t link : links_.buffered_in(0)) {
      open_exits_.emplace_back(*this, links_[link]);
    }
    return;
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

bool PacketFabric::has_open_exits() const {
  const Scenario& scenario = terminals_->scenario();
  const Network& network = scenario.network;
  return network.has_parallel_queues() && !network.sped_up() && !scenario.has_flits() &&
         network.transfer_cycles() == 1 && scenario.memories.queue == unbounded;
}

void PacketFabric::run_cycle() {
  links_.begin_cycle();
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
/// Over links without a delay the first does, so that a packet can go on in this cycle.
void PacketFabric::run_switches() {
  for (const auto& stage : stages_) {
    stage->run_cycle();
  }
}

/// With output queues a sender bids at the first switch, through a copy of its packet in a latch.
void PacketFabric::fill_latches() {
  const Cycle now = terminals_->now();
  const auto is_free = [&](std::size_t source) { return latches_[source].is_free(now); };
  for_each_offer(is_free, [&](std::uint32_t source, Packet& packet) {
    latches_[source].receive(links_[source].carry(packet, now));
    latched_.push_back(source);
  });
}

void PacketFabric::empty_latches() {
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
void PacketFabric::inject() {
  const Cycle now = terminals_->now();
  const auto is_free = [&](std::size_t source) { return links_[source].free_at <= now; };
  for_each_offer(is_free, [&](std::uint32_t source, Packet& packet) {
    Link& link = links_[source];
    const bool has_room = link.room(now) > 0 && link.buffer_takes(packet);
    links_.report(packet, has_room, {.line = source, .entering = true});
    if (has_room) {
      link.buffer->receive(link.carry(packet, now));
    } else if (refusal_at_sender_ == Refusal::stays) {
      terminals_->pool().remove(packet);
      return;
    } else {
      links_.give_up(packet, refusal_at_sender_);
    }
    release_sender(source);
  });
}

/// Hands the packets at the ends of their paths to the modules or the processors.
void PacketFabric::eject() {
  const Cycle now = terminals_->now();
  const auto holds_packets = [&](std::size_t exit) { return links_[exits_[exit]].packets > 0; };
  for_each_where(exits_.size(), holds_packets, [&](std::uint32_t exit) {
    Link& link = links_[exits_[exit]];
    Packet* packet = link.queue->head(now);
    const std::uint32_t receiver = link.end.index;
    if (packet == nullptr) {
      return;
    }
    if (!can_take(receiver)) {
      links_.report(*packet, false, {links_.graph().stages() + 1, receiver});
      link.queue->refuse(*packet, link, links_);
      return;
    }
    check_destination(*packet, receiver);
    link.queue->release(*packet, now + links_.transfer(*packet));
    links_.free_slot(link);
    begin_delivery(*packet);
  });
  finish_deliveries();
}

}  // namespace

std::size_t WholePacketFabric::packets_in(std::size_t stage) const {
  const std::vector<std::uint32_t>& numbers = links_.buffered_in(stage);
  const std::span<const Link> links = links_.all();
  return std::transform_reduce(numbers.begin(), numbers.end(), std::size_t{0}, std::plus{},
                               [links](std::uint32_t link) { return links[link].packets; });
}

std::vector<Wait> WholePacketFabric::waits() const {
  std::vector<Wait> all;
  for (std::uint32_t number = 0; const Link& link : links_.all()) {
    if (link.packets > 0 && !link.end.is_terminal()) {
      link.buffer->for_each_head(links_.now(), [&](const Packet& head) {
        all.push_back(
            {number, links_.drawn_link(head, number), number, head.request.birth, head.processor});
      });
    }
    ++number;
  }
  return all;
}

std::unique_ptr<Fabric> make_packet_fabric(Terminals& terminals, Direction direction) {
  return std::make_unique<PacketFabric>(terminals, direction);
}

}  // namespace crosspoint
