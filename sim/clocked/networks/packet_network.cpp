// Packet switching through any graph of switches, and back through a second fabric for replies.
#include <numeric>

#include "sim/clocked/interconnect.hpp"
#include "sim/clocked/networks/fabric.hpp"

namespace crosspoint {
namespace {

class PacketNetwork final : public Interconnect {
 public:
  PacketNetwork(Terminals& terminals, SwitchDesign design)
      : requests_(terminals, Direction::requests, design),
        unbounded_(terminals.scenario().network.slots() == unbounded) {
    if (terminals.scenario().network.replies) {
      replies_.emplace(terminals, Direction::replies, design);
    }
    terminals.counts().occupancy.resize(stages() + 1);
  }

  void note_occupancy(Counts& counts) const override {
    for (std::size_t stage = 0; stage <= stages(); ++stage) {
      (stage > 0 ? counts.occupancy[stage] : counts.elsewhere) += packets_in(stage);
    }
    counts.elsewhere += requests_.arriving();
    if (replies_) {
      counts.elsewhere += replies_->arriving();
      for (const Link& link : replies_->links().all()) {
        counts.elsewhere += link.packets;
      }
    }
  }

  void carry_replies() override {
    if (replies_) {
      replies_->run_cycle();
    }
  }

  void carry_requests() override { requests_.run_cycle(); }

  void note_state(Counts& counts) const override {
    note_queues(requests_, counts);
    if (replies_) {
      note_queues(*replies_, counts);
    }
  }

  QueueLengths queue_lengths() const override {
    const Links& links = requests_.links();
    QueueLengths lengths(stages());
    for (std::size_t stage = 1; stage <= stages(); ++stage) {
      for (const std::uint32_t link : links.buffered_in(stage)) {
        lengths[stage - 1].push_back(links.all()[link].packets);
      }
    }
    return lengths;
  }

 private:
  std::size_t stages() const { return requests_.links().graph().stages(); }

  std::size_t packets_in(std::size_t stage) const {
    const std::vector<std::uint32_t>& numbers = requests_.links().buffered_in(stage);
    const std::span<const Link> links = requests_.links().all();
    return std::transform_reduce(numbers.begin(), numbers.end(), std::size_t{0}, std::plus{},
                                 [links](std::uint32_t link) { return links[link].packets; });
  }

  void note_queues(const Fabric& fabric, Counts& counts) const {
    counts.in_network += fabric.arriving();
    for (const Link& link : fabric.links().all()) {
      counts.in_network += link.packets;
      counts.longest_queue =
          std::max<std::uint64_t>(counts.longest_queue, unbounded_ ? link.packets : 0);
    }
  }

  Fabric requests_;
  std::optional<Fabric> replies_;
  bool unbounded_;
};

}  // namespace

std::unique_ptr<Interconnect> make_packet_network(Terminals& terminals, SwitchDesign design) {
  return std::make_unique<PacketNetwork>(terminals, design);
}

}  // namespace crosspoint
