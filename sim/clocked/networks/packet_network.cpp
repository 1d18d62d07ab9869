// Packet switching through a crossbar or a multistage network, and back through its mirror image.
#include "sim/clocked/interconnect.hpp"
#include "sim/clocked/networks/fabric.hpp"

namespace crosspoint {
namespace {

class PacketNetwork final : public Interconnect {
 public:
  explicit PacketNetwork(Terminals& terminals)
      : requests_(terminals, Fabric::Direction::requests),
        stages_(terminals.workload().wiring().stages()),
        unbounded_(terminals.scenario().network.slots() == unbounded) {
    if (terminals.scenario().network.replies) {
      replies_.emplace(terminals, Fabric::Direction::replies);
    }
    terminals.counts().occupancy.resize(stages_ + 1);
  }

  void note_occupancy(Counts& counts) const override {
    for (std::size_t column = 0; column < requests_.columns(); ++column) {
      (column < stages_ ? counts.occupancy[column + 1] : counts.elsewhere) +=
          requests_.packets_in(column);
      counts.elsewhere += replies_ ? replies_->packets_in(column) : 0;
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

  std::vector<std::size_t> queue_lengths(std::size_t stage) const override {
    return requests_.queue_lengths(stage - 1);
  }

 private:
  void note_queues(const Fabric& fabric, Counts& counts) const {
    for (std::size_t column = 0; column < fabric.columns(); ++column) {
      for (const std::size_t length : fabric.queue_lengths(column)) {
        counts.in_network += length;
        counts.longest_queue = std::max(counts.longest_queue, unbounded_ ? length : 0);
      }
    }
  }

  Fabric requests_;
  std::optional<Fabric> replies_;
  std::size_t stages_;
  bool unbounded_;
};

}  // namespace

std::unique_ptr<Interconnect> make_packet_network(Terminals& terminals) {
  return std::make_unique<PacketNetwork>(terminals);
}

}  // namespace crosspoint
