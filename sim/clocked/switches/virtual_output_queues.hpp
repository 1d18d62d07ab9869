#pragma once

#include "sim/clocked/switches/links.hpp"
#include "sim/clocked/switches/queue_matrix.hpp"

namespace crosspoint {

/// The inputs of a stage, each with a queue for each output, so that a packet which must wait holds
/// up none for another output. The queues of an input share the credits of its link, or else each
/// has credits of its own.
class VirtualOutputQueues {
 public:
  /// Keeps references to both, and gives its buffers to the links.
  VirtualOutputQueues(Links& links, const SwitchPorts& ports);
  VirtualOutputQueues(const VirtualOutputQueues&) = delete;
  VirtualOutputQueues& operator=(const VirtualOutputQueues&) = delete;

  bool have_own_credits() const { return !credits_.empty(); }

  /// Queues the packets that have come in, and calls `visit(pair, packet)` for each.
  void take_arrivals(auto visit) {
    arrivals_.take_due(links_->now(), [&](Arrival arrival) {
      queues_.push(arrival.pair, *arrival.packet);
      visit(arrival.pair, *arrival.packet);
    });
  }

  const QueueMatrix& queues() const { return queues_; }

  /// Frees the slot of a head, and says whether its queue is empty then. The packet still counts
  /// among those of its link.
  bool release(Pair pair, std::size_t priority) {
    Link& link = (*links_)[ports_->link_into(pair.input)];
    if (bounded_) {
      links_->return_credit(link, link.credits);
    } else {
      ++link.credits;
    }
    if (have_own_credits()) {
      links_->return_credit(link, credits_[ports_->number_of(pair)]);
    }
    return queues_.pop(pair, priority);
  }

 private:
  struct Arrival {
    Packet* packet;
    Pair pair;
  };

  class Input final : public Buffer {
   public:
    Input(VirtualOutputQueues& all, std::uint32_t number)
        : all_(&all),
          first_(all.ports_->pair_of(number, 0)),
          link_(all.ports_->link_into(number)) {}

    bool has_room_for(const Packet& packet) const override;
    void receive(Packet& packet) override;
    void for_each_head(Cycle now, const std::function<void(const Packet&)>& visit) const override;

   private:
    Pair pair_for(const Packet& packet) const;
    std::uint32_t adaptive_output(const Packet& packet) const;

    VirtualOutputQueues* all_;
    Pair first_;  ///< With output 0.
    std::uint32_t link_;
  };

  Links* links_;
  const SwitchPorts* ports_;
  bool bounded_;
  std::vector<Input> inputs_;
  Schedule<Arrival> arrivals_;
  QueueMatrix queues_;
  std::vector<std::uint32_t> credits_;  ///< Of each pair.
};

}  // namespace crosspoint
