// Switches with one first-in, first-out queue at each output (Lin 1991) or at each input. Either
// way an input shows one packet: the head of its own queue, or of the output queue upstream.
#include "sim/clocked/switches/fifo_buffer.hpp"
#include "sim/clocked/switches/switch.hpp"
#include "support/for_each_where.hpp"

namespace crosspoint {
namespace {

class FifoSwitches final : public Switches {
 public:
  FifoSwitches(Links& links, std::size_t stage, std::unique_ptr<Allocator> allocator)
      : links_(&links),
        inputs_(links.graph().links_into_stage(stage)),
        allocator_(std::move(allocator)),
        bids_(inputs_.size()) {
    const Refusal refusal = refusal_inside(links.terminals().scenario(), links.direction());
    queues_.reserve(links.buffered_in(stage).size());
    for (const std::size_t link : links.buffered_in(stage)) {
      queues_.emplace_back(links[link], refusal);
    }
  }

  void run_cycle() override { move_packets(allocator_->allocate(collect_bids())); }

 private:
  std::span<Bid> collect_bids() {
    Links& links = *links_;
    const Cycle now = links.now();
    const auto holds_packets = [&](std::size_t input) { return links[inputs_[input]].packets > 0; };
    Bid* end = bids_.data();
    for_each_where(inputs_.size(), holds_packets, [&](std::uint32_t input) {
      const std::uint32_t link = inputs_[input];
      if (Packet* packet = links[link].queue->head(now)) {
        *end++ = links.bid_of(*packet, link);
      }
    });
    return {bids_.data(), end};
  }

  void move_packets(std::span<const Bid> bids) {
    Links& links = *links_;
    const Cycle now = links.now();
    const bool watched = links.terminals().is_watched();
    for (const Bid& bid : bids) {
      if (watched) {
        links.report(bid);
      }
      Packet& packet = *bid.packet;
      Link& input = links[bid.link];
      Link& output = links[bid.output];
      if (bid.granted) {
        input.queue->release(packet, now + links.transfer(packet));
        links.free_slot(input);
        output.queue->receive(output.carry(packet, now));
      } else {
        input.queue->refuse(packet, input, links);
      }
    }
  }

  Links* links_;
  std::span<const std::uint32_t> inputs_;  ///< Their links.
  std::unique_ptr<Allocator> allocator_;
  std::vector<FifoBuffer> queues_;
  std::vector<Bid> bids_;
};

}  // namespace

std::unique_ptr<Switches> make_fifo_switches(Links& links, std::size_t stage,
                                             std::unique_ptr<Allocator> allocator) {
  return std::make_unique<FifoSwitches>(links, stage, std::move(allocator));
}

}  // namespace crosspoint
