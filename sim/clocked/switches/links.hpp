#pragma once

#include <span>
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
  /// Those that leave switch `node`, by output.
  std::span<Link> from(std::size_t node) {
    return {&links_[graph().link_from(node, 0)], graph().switches()[node].size.outputs};
  }

  Terminals& terminals() const { return *terminals_; }
  const Network& network() const { return terminals_->scenario().network; }
  const Graph& graph() const { return wiring_->graph; }
  Direction direction() const { return direction_; }
  Cycle now() const { return terminals_->now(); }
  Cycle transfer() const { return transfer_; }
  /// The packets in the buffers of each stage. Entry 0 is for those in front of the destinations.
  const std::vector<std::size_t>& occupancy() const { return occupancy_; }

  /// The number under which a switch or a link draws its random numbers. Where inputs have buffers,
  /// the links from the sources act too, and take the first numbers.
  std::size_t random_place(std::size_t number) const { return first_random_place_ + number; }

  /// The output that a packet at `input` of switch `node` asks for.
  std::uint32_t route(std::size_t node, std::size_t input, const Packet& packet) const {
    if (renews_routes_) {
      return renewed_route(node, input);
    }
    return wiring_->pick_output(node, packet.destination(), [&] {
      return routing_.draw(now(), graph().link_into(node, input))[0];
    });
  }

  /// Takes a credit, and puts the packet into the link's buffer.
  void send(Link& link, const Packet& packet) {
    --link.credits;
    ++link.packets;
    ++occupancy_[link.stage];
    link.free_at = now() + link.exclusive_for;
    link.buffer->receive(packet, now() + link.delay);
  }

  /// A packet has left the link's buffer, so its credit starts on its way back.
  void free_slot(Link& link) {
    --link.packets;
    --occupancy_[link.stage];
    if (link.credit_delay == 0) {
      ++link.credits;
    } else {
      returning_credits_.push({now() + link.credit_delay, &link});
    }
  }

  /// Tells the observers what has become of a bid at switch `node`.
  void report(std::size_t node, const Bid& bid) const {
    if (terminals_->is_watched()) {
      // Where inputs have buffers, a packet has entered the network before it bids at a switch.
      const bool entering =
          graph().link_into(node, bid.input) < graph().sources() && !network().input_buffered();
      report(*bid.packet, bid.granted,
             place_of(graph(), graph().link_from(node, bid.output), entering));
    }
  }
  void report(const Packet& packet, bool moved, Event::Place place) const;

  /// Takes a packet out of the network, to be lost or to return to its sender.
  void give_up(const Packet& packet, Refusal refusal);

  void collect_credits();
  void return_packets();

 private:
  struct Credit {
    Cycle due;
    Link* link;
  };

  Link link_for(const Graph::Link& ends) const;
  std::uint32_t renewed_route(std::size_t node, std::size_t input) const;

  Terminals* terminals_;
  Direction direction_;
  const Wiring* wiring_;
  RandomStream routing_;
  bool renews_routes_;
  Cycle transfer_;
  std::size_t first_random_place_;

  std::vector<Link> links_;
  std::vector<std::size_t> occupancy_;
  Fifo<Credit> returning_credits_;
  std::vector<Packet> returning_packets_;
};

}  // namespace crosspoint
