// Packet switching through any graph of switches, and back through a second fabric for replies.
#include "sim/clocked/interconnect.hpp"
#include "sim/clocked/networks/fabric.hpp"
#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

std::unique_ptr<Fabric> make_fabric(Terminals& terminals, Direction direction) {
  if (terminals.scenario().network.has_wires()) {
    return make_wired_fabric(terminals, direction);
  }
  return terminals.scenario().network.wormhole() ? make_flit_fabric(terminals, direction)
                                                 : make_packet_fabric(terminals, direction);
}

class PacketNetwork final : public Interconnect {
 public:
  explicit PacketNetwork(Terminals& terminals)
      : requests_(make_fabric(terminals, Direction::requests)),
        replies_(terminals.scenario().network.replies ? make_fabric(terminals, Direction::replies)
                                                      : nullptr),
        unbounded_(terminals.scenario().network.slots() == unbounded),
        look_interval_(static_cast<Cycle>(
            std::clamp(2 * time_on_longest_path(terminals.scenario()), 128.0, 1e9))),
        next_look_(requests_->links().graph().feeds_forward() ? UINT32_MAX : look_interval_) {
    terminals.counts().occupancy.resize(stages() + 1);
  }

  void note_occupancy(Counts& counts) const override {
    counts.elsewhere += requests_->packets_in(0) + requests_->arriving();
    for (std::size_t stage = 1; stage <= stages(); ++stage) {
      counts.occupancy[stage] += requests_->packets_in(stage);
    }
    if (replies_) {
      counts.elsewhere += replies_->arriving();
      for (std::size_t stage = 0; stage <= replies_->links().graph().stages(); ++stage) {
        counts.elsewhere += replies_->packets_in(stage);
      }
    }
  }

  void carry_replies() override {
    if (replies_) {
      replies_->run_cycle();
    }
  }

  void carry_requests() override {
    requests_->run_cycle();
    if (requests_->links().now() >= next_look_) {
      look_for_deadlock();
    }
  }

  void note_state(Counts& counts) const override {
    note_queues(*requests_, counts);
    if (replies_) {
      note_queues(*replies_, counts);
    }
  }

  QueueLengths queue_lengths() const override {
    const Links& links = requests_->links();
    QueueLengths lengths(stages());
    for (std::size_t stage = 1; stage <= stages(); ++stage) {
      for (const std::uint32_t link : links.buffered_in(stage)) {
        lengths[stage - 1].push_back(requests_->packets_of(link));
      }
    }
    return lengths;
  }

 private:
  std::size_t stages() const { return requests_->links().graph().stages(); }

  void look_for_deadlock() {
    next_look_ = requests_->links().now() + look_interval_;
    watches_[0].look(requests_->links().wiring(), requests_->waits());
    if (replies_) {
      watches_[1].look(replies_->links().wiring(), replies_->waits());
    }
  }

  void note_queues(const Fabric& fabric, Counts& counts) const {
    counts.in_network += fabric.arriving();
    for (std::size_t link = 0; link < fabric.links().all().size(); ++link) {
      const std::uint32_t packets = fabric.packets_of(link);
      counts.in_network += packets;
      counts.longest_queue =
          std::max<std::uint64_t>(counts.longest_queue, unbounded_ ? packets : 0);
    }
  }

  std::unique_ptr<Fabric> requests_;
  std::unique_ptr<Fabric> replies_;  ///< Null where they do not travel.
  bool unbounded_;
  Cycle look_interval_;
  Cycle next_look_;
  std::array<DeadlockWatch, 2> watches_;
};

}  // namespace

std::unique_ptr<Interconnect> make_packet_network(Terminals& terminals) {
  return std::make_unique<PacketNetwork>(terminals);
}

}  // namespace crosspoint
