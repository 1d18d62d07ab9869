// Packet switching on B buses, which requests and replies share (Bhuyan, Yang and Agrawal 1989,
// figure 11). A bus is held for one packet, and is free while the module works.
#include <map>

#include "sim/clocked/arbiters/arbiter.hpp"
#include "sim/clocked/interconnect.hpp"

namespace crosspoint {
namespace {

class PacketBus final : public Interconnect {
 public:
  explicit PacketBus(Terminals& terminals)
      : terminals_(&terminals),
        network_(&terminals.scenario().network),
        arbitration_(terminals.stream(Purpose::arbitration)),
        sender_free_at_(terminals.processors().size() + terminals.modules().size()),
        heads_(sender_free_at_.size()),
        arbiter_(*network_->arbiter, sender_free_at_.size()) {
    for (std::size_t bus = 0; bus < network_->buses; ++bus) {
      free_buses_.push(bus);
    }
  }

  void note_occupancy(Counts& counts) const override {
    counts.elsewhere += transfers_.size();
    counts.busy_buses += transfers_.size();
  }

  /// Ends the transfers that are due, in either direction.
  void carry_replies() override {
    while (!transfers_.empty() && transfers_.begin()->first <= terminals_->now()) {
      const auto [packet, bus] = transfers_.extract(transfers_.begin()).mapped();
      free_buses_.push(bus);
      terminals_->counts().flits += packet->flits;
      if (packet->is_reply) {
        terminals_->complete(*packet);
      } else {
        terminals_->hand_to_module(*packet);
      }
    }
  }

  /// Starts transfers, in either direction.
  void carry_requests() override {
    collect_bids();
    arbiter_.order(bids_);
    if (network_->arbiter->by_chance && !network_->arbiter->by_age) {
      // The bids stand in one queue, and the tie-breaks only order those that joined it together.
      std::ranges::stable_sort(bids_, {}, [](const Bid& bid) {
        return std::pair(bid.packet->priority, bid.packet->ready);
      });
    }
    for (Bid& bid : bids_) {
      bid.granted = !free_buses_.empty();
      if (bid.granted) {
        start_transfer(bid);
      } else {
        terminals_->report(Event::Kind::refused, *bid.packet, {1, 0, true});
      }
    }
    arbiter_.record(bids_);
  }

  void note_state(Counts& counts) const override { counts.in_network += transfers_.size(); }

 private:
  struct Transfer {
    Packet* packet;
    std::size_t bus;
  };

  /// The senders are the processors, and after them the modules.
  void collect_bids() {
    const Cycle now = terminals_->now();
    const auto add = [&](const Packet& packet, std::uint32_t sender) {
      if (sender_free_at_[sender] <= now) {
        heads_[sender] = packet;
        bids_.push_back({.packet = &heads_[sender],
                         .input = sender,
                         .tie_break = arbitration_.draw(now, sender)[0]});
      }
    };
    bids_.clear();
    std::uint32_t sender = 0;
    for (const Processor& processor : terminals_->processors()) {
      if (processor.length() > 0) {
        Packet packet = terminals_->head_of(sender);
        packet.ready += terminals_->scenario().queue_adds_a_cycle() ? 1 : 0;
        add(packet, sender);
      }
      ++sender;
    }
    terminals_->counts().attempts += bids_.size();
    for (const MemoryModule& module : terminals_->modules()) {
      if (const Packet* packet = module.next_reply(now)) {
        add(*packet, sender);
      }
      ++sender;
    }
  }

  void start_transfer(const Bid& bid) {
    const Cycle now = terminals_->now();
    const auto duration = static_cast<Cycle>(network_->transfer_cycles() * bid.packet->flits);
    if (bid.packet->is_reply) {
      terminals_->pool().remove(terminals_->modules()[bid.packet->request.module].take_reply(now));
    } else {
      terminals_->processors()[bid.input].release_head();
    }
    const Transfer transfer{&terminals_->pool().add(*bid.packet), free_buses_.pop()};
    sender_free_at_[bid.input] = now + duration;
    transfers_.emplace(now + duration, transfer);
    terminals_->report(Event::Kind::moved, *bid.packet, {1, transfer.bus, true}, duration);
  }

  Terminals* terminals_;
  const Network* network_;
  RandomStream arbitration_;
  std::vector<Cycle> sender_free_at_;
  std::vector<Packet> heads_;  ///< What each sender bids with in this cycle.
  Arbiter arbiter_;
  Fifo<std::size_t> free_buses_;
  std::multimap<Cycle, Transfer> transfers_;  ///< By their ends.
  std::vector<Bid> bids_;
};

}  // namespace

std::unique_ptr<Interconnect> make_packet_bus(Terminals& terminals) {
  return std::make_unique<PacketBus>(terminals);
}

}  // namespace crosspoint
