#pragma once

#include <vector>

#include "sim/clocked/switches/arbiter.hpp"
#include "sim/clocked/switches/link.hpp"
#include "sim/clocked/switches/refusal.hpp"
#include "sim/clocked/terminals/terminals.hpp"
#include "topologies/graph.hpp"

namespace crosspoint {

/// The links of one direction of a packet network, by their numbers in the graph. This is all that
/// a switch sees of the world: it routes, sends, frees slots and gives up packets through it.
class Links {
 public:
  /// Keeps a reference to `terminals`.
  Links(Terminals& terminals, Direction direction);
  Links(const Links&) = delete;
  Links& operator=(const Links&) = delete;

  Link& operator[](std::size_t number) { return links_[number]; }
  const std::vector<Link>& all() const { return links_; }

  /// The links whose buffers belong to the switches of a stage; for stage 0, those with a latch.
  const std::vector<std::uint32_t>& buffered_in(std::size_t stage) const {
    return by_stage_[stage];
  }

  Terminals& terminals() const { return *terminals_; }
  const Network& network() const { return terminals_->scenario().network; }
  const Graph& graph() const { return wiring_->graph; }
  Direction direction() const { return direction_; }
  Cycle now() const { return terminals_->now(); }
  /// The cycles that a packet takes to pass any point.
  Cycle transfer(const Packet& packet) const { return transfer_ * packet.flits; }
  /// The cycles from its first flit to its last.
  Cycle tail(const Packet& packet) const { return transfer(packet) - transfer_; }

  /// The number under which a switch or a link draws its random numbers. Where inputs have buffers,
  /// the links from the sources act too, and take the first numbers.
  std::size_t random_place(std::size_t number) const { return first_random_place_ + number; }

  /// The bid of a packet that has come to a switch by the link `from`.
  Bid bid_of(Packet& packet, std::uint32_t from) const {
    const Link& link = links_[from];
    const std::uint32_t output =
        link.routes != nullptr ? link.routes[packet.destination()] : route(packet, from);
    return {&packet, link.end.index, link.first_output + output, from};
  }

  /// A packet has left the link's buffer, so its credit starts on its way back.
  void free_slot(Link& link) {
    --link.packets;
    if (link.refills_at_once) {
      ++link.credits;
    } else {
      freed_now_->push_back(&link);
    }
  }

  /// Tells the observers what has become of a bid.
  void report(const Bid& bid) const;
  void report(const Packet& packet, bool moved, Event::Place place) const;

  /// Takes a packet out of the network, to be lost or to return to its sender.
  void give_up(Packet& packet, Refusal refusal);

  void collect_credits();
  void return_packets();

 private:
  Link link_for(const Graph::Link& ends) const;
  std::uint32_t route(const Packet& packet, std::size_t from) const;

  Terminals* terminals_;
  Direction direction_;
  const Wiring* wiring_;
  RandomStream routing_;
  bool renews_routes_;
  Cycle transfer_;
  std::size_t first_random_place_;

  std::vector<Link> links_;
  std::vector<std::vector<std::uint32_t>> by_stage_;
  /// The links whose credits are on their way, by the cycle that freed them, modulo the delay.
  std::vector<std::vector<Link*>> freed_;
  std::vector<Link*>* freed_now_;
  Cycle collected_until_ = 0;
  std::vector<Packet*> returning_packets_;
};

}  // namespace crosspoint
