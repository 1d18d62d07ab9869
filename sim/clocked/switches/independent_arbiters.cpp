// Each output has an arbiter of its own, and grants bids in its order while there is room. That is
// a whole allocator only where no input makes more than one bid.
#include "sim/clocked/switches/switch.hpp"

namespace crosspoint {
namespace {

class IndependentArbiters final : public Allocator {
 public:
  IndependentArbiters(const Links& links, std::size_t node)
      : links_(&links),
        policy_(&*links.network().arbiter),
        node_(node),
        random_(links.terminals().stream(links.direction() == Direction::requests
                                             ? Purpose::arbitration
                                             : Purpose::reply_arbitration)),
        arbiters_(size().outputs, Arbiter(*policy_, size().inputs)) {}

  void allocate(std::span<Bid> bids) override {
    for_each_output(bids, [this](std::span<Bid> rivals) {
      Arbiter& arbiter = arbiters_[rivals.front().output];
      if (rivals.size() > 1) {
        draw_tie_breaks(rivals);
        arbiter.order(rivals);
      }
      for (std::size_t rank = 0; rank < rivals.size(); ++rank) {
        rivals[rank].granted = rank < rivals[rank].room;
      }
      if (policy_->by_rotation) {
        arbiter.record(rivals);
      }
    });
  }

 private:
  SwitchSize size() const { return links_->graph().switches()[node_].size; }

  void draw_tie_breaks(std::span<Bid> rivals) const {
    if (!policy_->by_chance) {
      return;
    }
    if (size().inputs == 2) {
      // Two inputs need only a coin, which the vector engine can toss 64 at a time.
      const std::uint32_t winner = random_.coin(links_->now(), links_->random_place(node_)) ? 1 : 0;
      for (Bid& bid : rivals) {
        bid.tie_break = bid.input ^ winner;
      }
      return;
    }
    for (Bid& bid : rivals) {
      const std::size_t link = links_->graph().link_into(node_, bid.input);
      bid.tie_break = random_.draw(links_->now(), places_of_coins + links_->random_place(link))[0];
    }
  }

  const Links* links_;
  const Arbitration* policy_;
  std::size_t node_;
  RandomStream random_;
  std::vector<Arbiter> arbiters_;
};

}  // namespace

std::unique_ptr<Allocator> make_independent_arbiters(const Links& links, std::size_t node) {
  return std::make_unique<IndependentArbiters>(links, node);
}

}  // namespace crosspoint
