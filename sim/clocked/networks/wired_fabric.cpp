// The fabric of a hierarchy, whose links are registers or wires; see docs/guides/hierarchies.md.
// The stages act from the first to the last. A packet that wins a wire bids again at its end, and
// stays where it is until it wins a register or its destination.
// Only then does it move, all the way.
#include "sim/clocked/arbiters/arbiters.hpp"
#include "sim/clocked/networks/packet_fabric.hpp"
#include "sim/clocked/switches/fifo_buffer.hpp"

namespace crosspoint {
namespace {

class WiredFabric final : public WholePacketFabric {
 public:
  WiredFabric(Terminals& terminals, Direction direction)
      : WholePacketFabric(terminals, direction),
        graph_(&links_.graph()),
        random_(terminals.stream(direction == Direction::requests ? Purpose::arbitration
                                                                  : Purpose::reply_arbitration)),
        winners_(graph_->links().size()),
        on_wires_(graph_->stages() + 1),
        registers_(on_wires_.size()),
        left_over_(direction == Direction::requests ? graph_->destinations() : 0) {
    queues_.reserve(graph_->links().size());
    for (std::uint32_t number = 0; const Graph::Link& link : graph_->links()) {
      arbiters_.emplace_back(*arbiter_before(link), graph_->inputs_before(link));
      if (!link.is_wire()) {
        queues_.emplace_back(links_[number], Refusal::stays);
        registers_[graph_->stage_of(link.to)].push_back(number);
      }
      ++number;
    }
  }

  void run_cycle() override {
    links_.begin_cycle();
    const auto is_free = [this](std::size_t source) {
      return links_[source].free_at <= terminals_->now();
    };
    for_each_offer(is_free, [this](std::uint32_t source, Packet& packet) {
      offers_.push_back(source);
      put_on_wire(winners_[source] = {.packet = &packet, .output = source});
    });
    for (std::size_t stage = 1; stage <= graph_->stages(); ++stage) {
      run_stage(stage);
    }
    finish_deliveries();
    take_back_offers();
    for (std::size_t module = 0; module < left_over_.size(); ++module) {
      left_over_[module] = terminals_->modules()[module].replies();
    }
  }

 private:
  /// The join in front of a processor takes a reply from another tile before one from its own.
  Chosen<Arbitration> arbiter_before(const Graph::Link& link) const {
    const bool is_join = !link.from.is_terminal() && graph_->switches()[link.from.node].is_passage;
    return is_join ? "fixed-priority" : links_.network().arbiter;
  }

  /// Like a register, a module learns only in the next cycle that a reply has left or has not.
  bool takes(std::size_t receiver) const {
    return left_over_.empty() || terminals_->modules()[receiver].has_room_beside(
                                     left_over_[receiver] + awaited(receiver));
  }

  void put_on_wire(const Bid& winner) {
    const Graph::Port end = links_[winner.output].end;
    on_wires_[graph_->stage_of(end)].push_back(links_.bid_of(*winner.packet, winner.output));
  }

  void run_stage(std::size_t stage) {
    std::vector<Bid>& bids = on_wires_[stage];
    for (const std::uint32_t link : registers_[stage]) {
      if (Packet* head =
              links_[link].packets > 0 ? links_[link].queue->head(links_.now()) : nullptr) {
        bids.push_back(links_.bid_of(*head, link));
      }
    }
    for_each_output(bids, [this](std::span<Bid> rivals) { settle(rivals); });
    bids.clear();
  }

  void settle(std::span<Bid> rivals) {
    const std::uint32_t output = rivals.front().output;
    const Graph::Link& ends = graph_->links()[output];
    if (rivals.size() > 1 && links_.network().arbiter->by_chance) {
      for (Bid& bid : rivals) {
        bid.tie_break =
            tie_break_of(bid, ends.from.node, graph_->inputs_before(ends), random_, links_);
      }
    }
    arbiters_[output].order(rivals);
    const bool has_room =
        links_[output].room(links_.now()) > 0 && (!ends.to.is_terminal() || takes(ends.to.index));
    rivals.front().granted = has_room;
    for (const Bid& loser : rivals.subspan(has_room ? 1 : 0)) {
      report(loser);
    }
    if (has_room) {
      winners_[output] = rivals.front();
      if (ends.is_wire() && !ends.to.is_terminal()) {
        put_on_wire(rivals.front());
      } else {
        move(*rivals.front().packet, output);
      }
    }
  }

  /// Takes a packet from where it stands to the link `last`.
  void move(Packet& packet, std::uint32_t last) {
    const Cycle now = links_.now();
    const std::uint32_t first = hold_wires(packet, last);
    if (first < graph_->sources()) {
      links_[first].free_at = now + packet.flits;
      winners_[first].granted = true;
      release_sender(first);
    } else {
      links_[first].queue->release(packet, now + packet.flits);
      links_.free_slot(links_[first]);
    }
    if (Link& end = links_[last]; end.queue != nullptr) {
      end.queue->receive(end.carry(packet, now));
    } else {
      check_destination(packet, end.end.index);
      begin_delivery(packet);
    }
  }

  /// Goes back from `link` to the register or the source's link that the packet leaves, and gives
  /// that. Only a whole move counts as a turn at an arbiter.
  std::uint32_t hold_wires(const Packet& packet, std::uint32_t link) {
    const Bid& winner = winners_[link];
    const bool is_first = winner.link < graph_->sources() || links_[winner.link].queue != nullptr;
    if (winner.link < graph_->sources()) {
      links_.report(packet, true, {.line = winner.link, .entering = true});
    }
    const std::uint32_t first = is_first ? winner.link : hold_wires(packet, winner.link);
    arbiters_[link].move_past(winner.input);
    if (links_[link].queue == nullptr) {
      links_[link].free_at = links_.now() + packet.flits;
    }
    report(winner);
    return first;
  }

  void report(const Bid& bid) const {
    if (terminals_->is_watched()) {
      links_.report(bid);
    }
  }

  void take_back_offers() {
    for (const std::uint32_t source : offers_) {
      if (const Bid& offer = winners_[source]; !offer.granted) {
        links_.report(*offer.packet, false, {.line = source, .entering = true});
        terminals_->pool().remove(*offer.packet);
      }
    }
    offers_.clear();
  }

  const Graph* graph_;
  RandomStream random_;
  std::vector<FifoBuffer> queues_;
  // By link.
  std::vector<Arbiter> arbiters_;
  std::vector<Bid> winners_;  ///< The latest bid that has won it.
  // By the stage that they enter.
  std::vector<std::vector<Bid>> on_wires_;
  std::vector<std::vector<std::uint32_t>> registers_;
  std::vector<std::size_t> left_over_;  ///< The replies that each module could not send last cycle.
  std::vector<std::uint32_t> offers_;   ///< The sources that have made one in this cycle.
};

}  // namespace

std::unique_ptr<Fabric> make_wired_fabric(Terminals& terminals, Direction direction) {
  return std::make_unique<WiredFabric>(terminals, direction);
}

}  // namespace crosspoint
