#pragma once

#include <vector>

#include "sim/clocked/arbiters/arbiter.hpp"
#include "sim/clocked/schedule.hpp"
#include "sim/clocked/switches/link.hpp"
#include "sim/clocked/switches/refusal.hpp"
#include "sim/clocked/terminals/terminals.hpp"
#include "topologies/wiring.hpp"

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
  const Wiring& wiring() const { return *wiring_; }
  const Graph& graph() const { return wiring_->graph; }
  Direction direction() const { return direction_; }
  Cycle now() const { return terminals_->now(); }
  /// The slots of one queue that a link fills.
  std::uint32_t slots_of(std::size_t number) const;
  /// The cycles that a packet takes to pass any point.
  Cycle transfer(const Packet& packet) const { return transfer_ * packet.flits; }
  /// The cycles from its first flit to its last.
  Cycle tail(const Packet& packet) const { return transfer(packet) - transfer_; }

  /// The number under which a switch or a link draws its random numbers. Where inputs have buffers,
  /// the links from the sources act too, and take the first numbers.
  std::size_t random_place(std::size_t number) const { return first_random_place_ + number; }

  /// For the allocators, and for any arbiter that acts more than once in a cycle.
  DrawSequence& draws() { return draws_; }

  /// The output that a packet takes at the switch to which it has come by the link `from`.
  std::uint32_t output_of(const Packet& packet, std::uint32_t from) const {
    const Link& link = links_[from];
    return link.routes != nullptr ? link.routes[packet.destination()] : route(packet, from);
  }
  /// The same as a link, if the switch does not adapt.
  std::uint32_t drawn_link(const Packet& packet, std::size_t from) const {
    return static_cast<std::uint32_t>(wiring_->next_link(
        from, packet.destination(), terminals_->paths().draw_for(packet, direction_)));
  }
  bool adapts() const { return !claims_.empty(); }
  /// Of the links that the packet may take, the one with the highest `score(link, claims)`. The
  /// claims are the packets that have chosen it in this cycle, so that not all rush to one link.
  std::uint32_t best_link(const Packet& packet, std::size_t from, auto score) {
    const auto claims_on = [this](std::size_t link) {
      return claims_[link].cycle == now() ? claims_[link].count : 0;
    };
    const std::size_t best = wiring_->best_link(
        from, packet.destination(), terminals_->paths().draw_for(packet, direction_),
        [&](std::size_t link) { return score(link, claims_on(link)); });
    claims_[best] = {now(), claims_on(best) + 1};
    return static_cast<std::uint32_t>(best);
  }
  /// For the head of a first-in, first-out queue.
  Bid bid_of(Packet& packet, std::uint32_t from) {
    const Link& link = links_[from];
    if (link.routes == nullptr && adapts()) {
      return {&packet, link.end.index, claim_link(packet, from), from};
    }
    return {&packet, link.end.index, link.first_output + output_of(packet, from), from};
  }

  /// Sends a packet on from a switch, whose buffers have given back its credit already.
  void forward(Packet& packet, std::uint32_t from, std::uint32_t to) {
    --links_[from].packets;
    links_[to].buffer->receive(links_[to].carry(packet, now()));
  }

  /// A packet has left the link's buffer.
  void free_slot(Link& link) {
    --link.packets;
    return_credit(link, link.credits);
  }
  /// Starts a credit on its way back over `link`. On arrival it is added to `credits`.
  void return_credit(const Link& link, std::uint32_t& credits) {
    if (link.refills_at_once) {
      ++credits;
    } else {
      returning_credits_.add(now() + credit_delay_, &credits);
    }
  }

  /// Tells the observers what has become of a bid.
  void report(const Bid& bid) const;
  void report(const Packet& packet, bool moved, const Event::Place& place) const {
    terminals_->report(moved ? Event::Kind::moved : Event::Kind::refused, packet, place,
                       moved ? transfer(packet) : 0);
  }

  /// Takes a packet out of the network, to be lost or to return to its sender.
  void give_up(Packet& packet, Refusal refusal);

  /// Collects the credits that are due.
  void begin_cycle();
  void return_packets();

 private:
  /// The packets that have chosen a link in a cycle.
  struct Claims {
    Cycle cycle = 0;
    std::uint32_t count = 0;
  };

  std::uint32_t claim_link(const Packet& packet, std::size_t from);
  std::uint32_t credits_for(std::size_t number) const;
  Link link_for(std::size_t number) const;
  std::uint32_t route(const Packet& packet, std::size_t from) const;

  Terminals* terminals_;
  Direction direction_;
  const Wiring* wiring_;
  RandomStream routing_;
  DrawSequence draws_;
  bool renews_routes_;
  Cycle transfer_;
  Cycle credit_delay_;
  std::size_t first_random_place_;

  std::vector<Link> links_;
  std::vector<std::vector<std::uint32_t>> by_stage_;
  std::vector<Claims> claims_;  ///< By link; empty unless the switches adapt.
  Schedule<std::uint32_t*> returning_credits_;
  std::vector<Packet*> returning_packets_;
};

}  // namespace crosspoint
