// Switches with virtual output queues and an unbuffered crossbar, whose inputs an allocator matches
// to outputs. Each class has an allocator of its own, which gets the ports that higher ones leave.
#include "sim/clocked/switches/crossbars.hpp"
#include "sim/clocked/switches/switch.hpp"
#include "sim/clocked/switches/virtual_output_queues.hpp"

namespace crosspoint {
namespace {

class AllocatedSwitches final : public Switches {
 public:
  AllocatedSwitches(Links& links, std::size_t stage)
      : links_(&links),
        ports_(links.graph(), stage),
        crossbars_(links, ports_),
        inputs_(links, ports_),
        looks_ahead_(inputs_.have_own_credits() &&
                     (stage < links.graph().stages() || !links.graph().feeds_forward())),
        classes_(links.terminals().scenario().traffic.classes.size()),
        moving_(ports_.inputs().size()) {
    const Network& network = links.network();
    for (Class& each : classes_) {
      each.lengths.resize(network.allocator->weighs ? ports_.pairs() : 0);
      const auto length = [this, &each](Pair pair) { return each.lengths[ports_.number_of(pair)]; };
      each.allocator = make_allocator(network.allocator->name, {.inputs = ports_.inputs(),
                                                                .outputs = ports_.outputs(),
                                                                .iterations = network.iterations,
                                                                .draws = &links.draws(),
                                                                .weight = length});
    }
  }

  void run_cycle() override {
    inputs_.take_arrivals([this](Pair pair, const Packet& packet) {
      Class& its = classes_[packet.priority];
      its.allocator->add(pair);
      if (!its.lengths.empty()) {
        ++its.lengths[ports_.number_of(pair)];
      }
    });
    crossbars_.run_cycle([this] {
      FreePorts& free = crossbars_.free_ports();
      for (std::size_t priority = 0; priority < classes_.size(); ++priority) {
        allocate(priority, free);
      }
    });
  }

 private:
  struct Class {
    std::unique_ptr<Allocator> allocator;
    std::vector<std::uint32_t> lengths;  ///< Of each pair's queue, if the allocator weighs them.
  };

  void allocate(std::size_t priority, FreePorts& free) {
    Allocator& allocator = *classes_[priority].allocator;
    if (looks_ahead_) {
      hold_back_blocked_heads(priority);
    }
    const std::span<const Pair> matches = allocator.match(free);
    for (const Pair pair : held_back_) {
      allocator.add(pair);
    }
    held_back_.clear();
    if (links_->terminals().switches_are_watched()) {
      report(priority, matches);
    }
    send(matches, priority);
  }

  /// A head makes no bid while the queue that it needs in the next switch is full.
  void hold_back_blocked_heads(std::size_t priority) {
    Allocator& allocator = *classes_[priority].allocator;
    allocator.for_each_bid([&](Pair pair) {
      const Link& next = (*links_)[ports_.link_from(pair.output)];
      if (!next.buffer_takes(inputs_.queues().head(pair, priority))) {
        allocator.withdraw_if(true, pair);
        held_back_.push_back(pair);
      }
    });
  }

  /// The loops are short, so that the CPU waits for many packets from memory at once.
  void send(std::span<const Pair> matches, std::size_t priority) {
    Class& its = classes_[priority];
    for (std::size_t index = 0; index < matches.size(); ++index) {
      moving_[index] = &inputs_.queues().head(matches[index], priority);
      QueueMatrix::prefetch(*moving_[index]);
    }
    for (const Pair pair : matches) {
      its.allocator->withdraw_if(inputs_.release(pair, priority), pair);
      if (!its.lengths.empty()) {
        --its.lengths[ports_.number_of(pair)];
      }
    }
    for (std::size_t index = 0; const Pair pair : matches) {
      Packet& packet = *moving_[index++];
      crossbars_.hold(pair, packet);
      links_->forward(packet, ports_.link_into(pair.input), ports_.link_from(pair.output));
    }
  }

  void report(std::size_t priority, std::span<const Pair> matches) const {
    std::vector<std::uint32_t> outputs(ports_.inputs().size(), BitMatrix::none);
    for (const Pair pair : matches) {
      outputs[pair.input] = pair.output;
    }
    classes_[priority].allocator->for_each_bid([&](Pair pair) {
      links_->report(ports_.bid_of(inputs_.queues().head(pair, priority), pair,
                                   outputs[pair.input] == pair.output));
    });
  }

  Links* links_;
  SwitchPorts ports_;
  Crossbars crossbars_;
  VirtualOutputQueues inputs_;
  bool looks_ahead_;  ///< Whether some output leads to queues with credits of their own.
  std::vector<Class> classes_;
  std::vector<Pair> held_back_;
  std::vector<Packet*> moving_;
};

}  // namespace

std::unique_ptr<Switches> make_allocated_switches(Links& links, std::size_t stage) {
  return std::make_unique<AllocatedSwitches>(links, stage);
}

}  // namespace crosspoint
