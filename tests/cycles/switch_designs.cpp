// A buffer organisation and an allocator that the product does not have, to show that the packet
// network takes them as it takes its own.
#include <set>

#include "sim/clocked/plain_engine.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

/// Each input has a queue for each output, and these share the input's slots.
class SharedInputSwitch final : public Switch {
 public:
  SharedInputSwitch(Links& links, std::size_t node, std::unique_ptr<Allocator> allocator)
      : links_(&links), node_(node), allocator_(std::move(allocator)) {
    inputs_.resize(links.graph().switches()[node].size.inputs);
    for (std::size_t number = 0; number < inputs_.size(); ++number) {
      inputs_[number].owner = this;
      inputs_[number].queues.resize(links.from(node).size());
      link_into(number).buffer = &inputs_[number];
    }
  }

  void run_cycle(std::vector<Bid>& bids) override {
    const Cycle now = links_->now();
    const std::span<Link> outputs = links_->from(node_);
    bids.clear();
    for (std::uint32_t input = 0; input < inputs_.size(); ++input) {
      for (std::uint32_t output = 0; output < outputs.size(); ++output) {
        if (const Packet* packet = inputs_[input].queues[output].head(now)) {
          bids.push_back({packet, input, output, outputs[output].room(now)});
        }
      }
    }
    allocator_->allocate(bids);
    for (const Bid& bid : bids) {
      if (bid.granted) {
        links_->send(outputs[bid.output], inputs_[bid.input].queues[bid.output].pop(now));
        links_->free_slot(link_into(bid.input));
      }
    }
  }

 private:
  struct Input final : Buffer {
    void receive(const Packet& packet, Cycle ready) override {
      queues[owner->links_->route(owner->node_, this - owner->inputs_.data(), packet)].push(packet).ready = ready;
    }

    SharedInputSwitch* owner = nullptr;
    std::vector<PacketQueue> queues;
  };

  Link& link_into(std::size_t input) { return (*links_)[links_->graph().link_into(node_, input)]; }

  Links* links_;
  std::size_t node_;
  std::unique_ptr<Allocator> allocator_;
  std::vector<Input> inputs_;
};

/// A maximal matching that takes the oldest packets first.
class GreedyAllocator final : public Allocator {
  void allocate(std::span<Bid> bids) override {
    std::ranges::stable_sort(bids, {}, [](const Bid& bid) { return bid.packet->request.birth; });
    std::set<std::uint32_t> inputs;
    std::set<std::uint32_t> outputs;
    for (Bid& bid : bids) {
      bid.granted = bid.room > 0 && !inputs.contains(bid.input) && !outputs.contains(bid.output);
      if (bid.granted) {
        inputs.insert(bid.input);
        outputs.insert(bid.output);
      }
    }
  }
};

std::unique_ptr<Switch> make_shared_input_switch(Links& links, std::size_t node,
                                                 std::unique_ptr<Allocator> allocator) {
  return std::make_unique<SharedInputSwitch>(links, node, std::move(allocator));
}

std::unique_ptr<Allocator> make_greedy_allocator(const Links& /*links*/, std::size_t /*node*/) {
  return std::make_unique<GreedyAllocator>();
}

TEST_CASE("A queue for each output lifts the limit that FIFO inputs set") {
  const auto workload = std::make_shared<const Workload>(scenario_of(
      "topology=crossbar count=4 load=0.8 queue=4 buffering=input buffer=64"));
  const auto throughput = [&](SwitchDesign design) {
    PlainEngine engine(workload, 0, design);
    engine.advance(20'000);
    const Counts counts = engine.counts(0);
    CHECK(counts.generated == counts.delivered + counts.lost + counts.in_network + counts.queued);
    return static_cast<double>(counts.delivered) / 20'000 / 4;
  };
  // The exact limit for 4 ports (Karol, Hluchyj and Morgan 1987). The margin is about four standard errors.
  CHECK(throughput({make_input_queued_switch, make_independent_arbiters}) == Approx(0.6552).margin(0.006));
  CHECK(throughput({make_shared_input_switch, make_greedy_allocator}) == Approx(0.8).margin(0.006));
}

}  // namespace
}  // namespace crosspoint
