// Switches with one first-in, first-out queue at each output (Lin 1991) or at each input. Either
// way an input shows one packet: the head of its own queue, or of the output queue upstream.
#include "sim/clocked/switches/outlet.hpp"
#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {
namespace {

class FifoSwitch final : public Switch {
 public:
  FifoSwitch(Links& links, std::size_t node, std::unique_ptr<Allocator> allocator, bool at_inputs)
      : links_(&links), node_(node), outputs_(links.from(node)), allocator_(std::move(allocator)) {
    for (std::size_t input = 0; input < links.graph().switches()[node].size.inputs; ++input) {
      inputs_.push_back(&links[links.graph().link_into(node, input)]);
    }
    const std::size_t queues = at_inputs ? inputs_.size() : outputs_.size();
    queues_.reserve(queues);
    for (std::size_t port = 0; port < queues; ++port) {
      queues_.emplace_back(links, at_inputs ? *inputs_[port] : outputs_[port]);
    }
  }

  void run_cycle(std::vector<Bid>& bids) override {
    const Cycle now = links_->now();
    bids.clear();
    for (std::uint32_t input = 0; input < inputs_.size(); ++input) {
      if (const Packet* packet = inputs_[input]->outlet->offer(now)) {
        const std::uint32_t output = links_->route(node_, input, *packet);
        bids.push_back({packet, input, output, outputs_[output].room(now)});
      }
    }
    if (bids.empty()) {
      return;
    }
    allocator_->allocate(bids);
    for (const Bid& bid : bids) {
      Outlet& queue = *inputs_[bid.input]->outlet;
      links_->report(node_, bid);
      if (bid.granted) {
        links_->send(outputs_[bid.output], *bid.packet);
        queue.take(now);
      } else {
        queue.refuse(*bid.packet);
      }
    }
  }

 private:
  Links* links_;
  std::size_t node_;
  std::vector<Link*> inputs_;
  std::span<Link> outputs_;
  std::unique_ptr<Allocator> allocator_;
  std::vector<FifoBuffer> queues_;
};

}  // namespace

std::unique_ptr<Switch> make_output_queued_switch(Links& links, std::size_t node,
                                                  std::unique_ptr<Allocator> allocator) {
  return std::make_unique<FifoSwitch>(links, node, std::move(allocator), false);
}

std::unique_ptr<Switch> make_input_queued_switch(Links& links, std::size_t node,
                                                 std::unique_ptr<Allocator> allocator) {
  return std::make_unique<FifoSwitch>(links, node, std::move(allocator), true);
}

}  // namespace crosspoint
