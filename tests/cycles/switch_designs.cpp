// A buffer organisation and an allocator that the product does not have, to show that the packet
// network takes them as it takes its own.
#include <map>
#include <set>
#include <tuple>

#include "sim/clocked/plain_engine.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

/// An input with a queue for each output. Those queues share the slots of its link.
class SharedInput final : public Buffer {
 public:
  SharedInput(Links& links, std::uint32_t link) : links_(&links), link_(link) {
    links[link].buffer = this;
  }

  void receive(Packet& packet) override {
    queues_[links_->bid_of(packet, link_).output].push(packet);
  }

  void add_bids(std::vector<Bid>& bids) const {
    for (const auto& [output, queue] : queues_) {
      if (Packet* packet = queue.head(links_->now())) {
        bids.push_back(links_->bid_of(*packet, link_));
      }
    }
  }

  void send(const Bid& bid) {
    queues_[bid.output].pop(*bid.packet);
    links_->free_slot((*links_)[link_]);
    Link& output = (*links_)[bid.output];
    output.buffer->receive(output.carry(*bid.packet, links_->now()));
  }

 private:
  Links* links_;
  std::uint32_t link_;
  std::map<std::uint32_t, PacketQueue> queues_;
};

class SharedInputSwitches final : public Switches {
 public:
  SharedInputSwitches(Links& links, std::size_t stage, std::unique_ptr<Allocator> allocator)
      : allocator_(std::move(allocator)) {
    for (const std::uint32_t link : links.graph().links_into_stage(stage)) {
      inputs_.try_emplace(link, links, link);
    }
  }

  void run_cycle() override {
    std::vector<Bid> bids;
    for (const auto& [link, input] : inputs_) {
      input.add_bids(bids);
    }
    for (const Bid& bid : allocator_->allocate(bids)) {
      if (bid.granted) {
        inputs_.at(bid.link).send(bid);
      }
    }
  }

 private:
  std::unique_ptr<Allocator> allocator_;
  std::map<std::uint32_t, SharedInput> inputs_;
};

/// A maximal matching that takes the oldest packets first.
class GreedyAllocator final : public Allocator {
 public:
  explicit GreedyAllocator(const Links& links) : links_(&links) {}

  std::span<const Bid> allocate(std::span<Bid> bids) override {
    std::ranges::sort(bids, {}, [](const Bid& bid) {
      return std::tuple(bid.packet->request.birth, bid.link, bid.output);
    });
    std::set<std::uint32_t> inputs;
    std::set<std::uint32_t> outputs;
    for (Bid& bid : bids) {
      bid.granted = links_->all()[bid.output].room(links_->now()) > 0 &&
                    !inputs.contains(bid.link) && !outputs.contains(bid.output);
      if (bid.granted) {
        inputs.insert(bid.link);
        outputs.insert(bid.output);
      }
    }
    return bids;
  }

 private:
  const Links* links_;
};

std::unique_ptr<Switches> make_shared_input_switches(Links& links, std::size_t stage,
                                                     std::unique_ptr<Allocator> allocator) {
  return std::make_unique<SharedInputSwitches>(links, stage, std::move(allocator));
}

std::unique_ptr<Allocator> make_greedy_allocator(const Links& links, std::size_t /*stage*/) {
  return std::make_unique<GreedyAllocator>(links);
}

TEST_CASE("A queue for each output lifts the limit that FIFO inputs set") {
  const auto workload = std::make_shared<const Workload>(
      scenario_of("topology=crossbar count=4 load=0.8 queue=4 buffering=input buffer=64"));
  const auto throughput = [&](SwitchDesign design) {
    PlainEngine engine(workload, 0, design);
    engine.advance(20'000);
    const Counts counts = engine.counts(0);
    CHECK(counts.generated == counts.delivered + counts.lost + counts.in_network + counts.queued);
    return static_cast<double>(counts.delivered) / 20'000 / 4;
  };
  // The exact limit for 4 ports (Karol, Hluchyj and Morgan 1987). The margin is about four standard
  // errors.
  CHECK(throughput(switch_design(workload->scenario().network)) == Approx(0.6552).margin(0.006));
  CHECK(throughput({"shared-input", make_shared_input_switches, make_greedy_allocator}) ==
        Approx(0.8).margin(0.006));
}

}  // namespace
}  // namespace crosspoint
