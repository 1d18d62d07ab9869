// Lets a router use any allocator of the switches with virtual output queues.
#include "sim/clocked/routers/switch_allocator.hpp"
#include "sim/clocked/switches/switch_ports.hpp"

namespace crosspoint {
namespace {

class MatrixAllocator final : public SwitchAllocator {
 public:
  MatrixAllocator(Links& links, const Channels& channels)
      : graph_(&links.graph()),
        channels_(&channels),
        lanes_(static_cast<std::uint32_t>(links.network().input_speedup)),
        ports_(links.graph()),
        inputs_(ports_.inputs().switches, std::size_t{ports_.inputs().ports} * lanes_),
        turns_(links.network(), channels),
        first_bidder_(inputs_.size(), Channels::none),
        next_bidder_(channels.all().size()),
        free_{BitSet(inputs_.size()), BitSet(ports_.outputs().size())} {
    const Network& network = links.network();
    for (std::size_t priority = 0; priority < links.terminals().scenario().traffic.classes.size();
         ++priority) {
      const auto flits = [this, priority](Pair bid) {
        return channels_->all()[bidder_for(bid, priority)].flits;
      };
      allocators_.push_back(
          make_allocator(network.allocator->name, {.inputs = inputs_,
                                                   .outputs = ports_.outputs(),
                                                   .iterations = network.iterations,
                                                   .has_speculation = network.speculative,
                                                   .draws = &links.draws(),
                                                   .weight = flits}));
    }
  }

  std::span<const std::uint32_t> allocate(std::span<const std::uint32_t> bidders) override {
    for (const std::uint32_t number : bidders) {
      add_bid(number);
    }
    free_.inputs.insert_all();
    free_.outputs.insert_all();
    winners_.clear();
    for (std::size_t priority = 0; priority < allocators_.size(); ++priority) {
      for (const Pair match : allocators_[priority]->match(free_)) {
        winners_.push_back(bidder_for(match, priority));
        turns_.move_past(channels_->all()[winners_.back()]);
      }
      allocators_[priority]->withdraw_all();
    }
    std::ranges::fill(first_bidder_, Channels::none);
    return winners_;
  }

 private:
  void add_bid(std::uint32_t number) {
    const VirtualChannel& channel = channels_->all()[number];
    const Graph::Port output = graph_->links()[channel.output].from;
    const std::uint32_t first_input = graph_->switches()[output.node].first_input * lanes_;
    const Pair bid{inputs_.port(output.node, channel.switch_input - first_input),
                   ports_.output_at(output)};
    next_bidder_[number] = std::exchange(first_bidder_[bid.input], number);
    if (channel.flits_left > 0) {
      allocators_[channel.priority]->add(bid);
    } else {
      allocators_[channel.priority]->add_speculative(bid);
    }
  }

  /// The channel that a bid stands for.
  std::uint32_t bidder_for(Pair bid, std::size_t priority) const {
    std::pair best{UINT32_MAX, Channels::none};
    for (std::uint32_t number = first_bidder_[bid.input]; number != Channels::none;
         number = next_bidder_[number]) {
      const VirtualChannel& channel = channels_->all()[number];
      if (channel.output == ports_.link_from(bid.output) && channel.priority == priority) {
        best = std::min(best, {turns_.rank(channel), number});
      }
    }
    return best.second;
  }

  const Graph* graph_;
  const Channels* channels_;
  std::uint32_t lanes_;  ///< The ports of the switch that each input has.
  SwitchPorts ports_;
  Side inputs_;
  ChannelTurns turns_;
  std::vector<std::unique_ptr<Allocator>> allocators_;  ///< By class.
  std::vector<std::uint32_t> first_bidder_;             ///< By input.
  std::vector<std::uint32_t> next_bidder_;              ///< By channel.
  FreePorts free_;
  std::vector<std::uint32_t> winners_;
};

}  // namespace

std::unique_ptr<SwitchAllocator> make_matrix_allocator(Links& links, const Channels& channels) {
  return std::make_unique<MatrixAllocator>(links, channels);
}

}  // namespace crosspoint
