// Each output has an arbiter of its own, and grants bids in its order while there is room. Outputs
// are independent of each other as long as no input has to choose among several grants.
#include <utility>

#include "sim/clocked/arbiters/arbiters.hpp"
#include "support/for_each_where.hpp"

namespace crosspoint {
namespace {

class IndependentArbiters final : public Arbiters {
 public:
  IndependentArbiters(Links& links, std::size_t stage)
      : links_(&links),
        policy_(&*links.network().arbiter),
        first_output_(links.graph().first_link(stage)),
        random_(links.terminals().stream(links.direction() == Direction::requests
                                             ? Purpose::arbitration
                                             : Purpose::reply_arbitration)),
        acts_once_per_cycle_(!links.network().sped_up()) {
    for (std::size_t link = first_output_; link < links.graph().first_link(stage + 1); ++link) {
      arbiters_.emplace_back(*policy_, inputs_of(node_of(link)));
      first_bid_.push_back(no_bid);
    }
  }

  std::span<const Bid> settle(std::span<Bid> bids) override {
    if (bids.size() > sorted_.size()) [[unlikely]] {
      next_rival_.resize(bids.size());
      sorted_.resize(bids.size());
    }
    // Chaining the bids for each output sorts them without a comparison.
    for (std::uint32_t index = 0; index < bids.size(); ++index) {
      next_rival_[index] = std::exchange(first_bid_[bids[index].output - first_output_], index);
    }
    Bid* end = sorted_.data();
    const auto is_wanted = [this](std::size_t output) { return first_bid_[output] != no_bid; };
    for_each_where(first_bid_.size(), is_wanted, [&](std::uint32_t output) {
      Bid* const rivals = end;
      std::uint32_t index = std::exchange(first_bid_[output], no_bid);
      do {
        *end++ = bids[index];
        index = next_rival_[index];
      } while (index != no_bid);
      grant({rivals, end}, output);
    });
    return {sorted_.data(), end};
  }

 private:
  static constexpr std::uint32_t no_bid = UINT32_MAX;

  std::size_t node_of(std::size_t output) const {
    return links_->graph().links()[output].from.node;
  }
  std::size_t inputs_of(std::size_t node) const {
    return links_->graph().switches()[node].size.inputs;
  }

  void grant(std::span<Bid> rivals, std::size_t output) {
    const std::size_t link = first_output_ + output;
    const std::size_t room = links_->all()[link].room(links_->now());
    if (rivals.size() == 1) {
      rivals.front().granted = room > 0;
    } else {
      draw_tie_breaks(rivals, node_of(link));
      arbiters_[output].order(rivals);
      for (Bid& bid : rivals.first(std::min(room, rivals.size()))) {
        bid.granted = true;
      }
    }
    if (policy_->by_rotation) {
      arbiters_[output].record(rivals);
    }
  }

  void draw_tie_breaks(std::span<Bid> rivals, std::size_t node) const {
    if (!policy_->by_chance) {
      return;
    }
    const std::size_t inputs = inputs_of(node);
    for (Bid& bid : rivals) {
      bid.tie_break = acts_once_per_cycle_ ? tie_break_of(bid, node, inputs, random_, *links_)
                                           : links_->draws().word();
    }
  }

  Links* links_;
  const Arbitration* policy_;
  std::size_t first_output_;
  RandomStream random_;
  bool acts_once_per_cycle_;
  std::vector<Arbiter> arbiters_;
  std::vector<std::uint32_t> first_bid_;   ///< For each output.
  std::vector<std::uint32_t> next_rival_;  ///< For each bid.
  std::vector<Bid> sorted_;
};

}  // namespace

std::unique_ptr<Arbiters> make_independent_arbiters(Links& links, std::size_t stage) {
  return std::make_unique<IndependentArbiters>(links, stage);
}

}  // namespace crosspoint
