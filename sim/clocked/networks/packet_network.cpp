// Packet switching through any graph of switches, and back through a second fabric for replies.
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
    terminals.counts().occupancy.resize(requests_.links().occupancy().size());
  }

  void note_occupancy(Counts& counts) const override {
    const std::vector<std::size_t>& occupancy = requests_.links().occupancy();
    for (std::size_t stage = 0; stage < occupancy.size(); ++stage) {
      (stage > 0 ? counts.occupancy[stage] : counts.elsewhere) += occupancy[stage];
      counts.elsewhere += replies_ ? replies_->links().occupancy()[stage] : 0;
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
    QueueLengths lengths(requests_.links().graph().stages());
    for (const Link& link : requests_.links().all()) {
      if (link.stage > 0) {
        lengths[link.stage - 1].push_back(link.packets);
      }
    }
    return lengths;
  }

 private:
  void note_queues(const Fabric& fabric, Counts& counts) const {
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
