// The shared buffer (Hluchyj and Karol 1988). Each output queue has one slot of its own, for its
// head, and takes all others from the pool of its switch. The inputs therefore compete even for
// different outputs, and one arbiter orders all bids of a switch.
#include <algorithm>

#include "sim/clocked/arbiters/arbiters.hpp"

namespace crosspoint {
namespace {

class PoolArbiters final : public Arbiters {
 public:
  PoolArbiters(Links& links, std::size_t stage)
      : links_(&links),
        policy_(&*links.network().arbiter),
        first_switch_(links.graph().switches_of_stage(stage).first) {
    for (std::size_t node = first_switch_; node < links.graph().switches_of_stage(stage).second;
         ++node) {
      const Graph::Node& its = links.graph().switches()[node];
      const std::span outputs(&links[its.first_output], its.size.outputs);
      std::uint64_t pooled = 0;
      for (const Link& link : outputs) {
        pooled += link.credits - 1;
      }
      // Any one queue can take the whole pool, so its link's credits only count what it has taken.
      const std::uint32_t most = as_credits(pooled + 1);
      for (Link& link : outputs) {
        link.credits = most;
      }
      pools_.push_back({Arbiter(*policy_, its.size.inputs), outputs, most});
      taken_.resize(std::max(taken_.size(), outputs.size()));
    }
  }

  std::span<const Bid> settle(std::span<Bid> bids) override {
    const auto node_of = [this](const Bid& bid) { return (*links_)[bid.link].end.node; };
    for (auto first = bids.begin(); first != bids.end();) {
      const std::uint32_t node = node_of(*first);
      const auto end =
          std::find_if(first, bids.end(), [&](const Bid& bid) { return node_of(bid) != node; });
      grant({first, end}, pools_[node - first_switch_]);
      first = end;
    }
    return bids;
  }

 private:
  struct Pool {
    Arbiter arbiter;
    std::span<Link> outputs;
    std::uint32_t longest_queue;
  };

  void grant(std::span<Bid> bids, Pool& pool) {
    std::uint32_t room = pool.longest_queue - 1;
    for (std::size_t output = 0; output < pool.outputs.size(); ++output) {
      taken_[output] = pool.longest_queue - pool.outputs[output].credits;
      room -= std::max(taken_[output], 1U) - 1;
    }
    for (Bid& bid : bids) {
      bid.tie_break = policy_->by_chance && bids.size() > 1 ? links_->draws().word() : 0;
    }
    pool.arbiter.order(bids);
    for (Bid& bid : bids) {
      std::uint32_t& taken = taken_[bid.output - (*links_)[bid.link].first_output];
      bid.granted = taken == 0 || room > 0;
      room -= taken > 0 && bid.granted ? 1 : 0;
      taken += bid.granted ? 1 : 0;
    }
    // The first input that has found the pool empty is the next in turn.
    const auto refused = std::ranges::find(bids, false, &Bid::granted);
    pool.arbiter.record({bids.begin(), refused == bids.end() ? refused : refused + 1});
  }

  Links* links_;
  const Arbitration* policy_;
  std::size_t first_switch_;
  std::vector<Pool> pools_;
  std::vector<std::uint32_t> taken_;  ///< The slots of each output of one switch.
};

}  // namespace

std::unique_ptr<Arbiters> make_pool_arbiters(Links& links, std::size_t stage) {
  return std::make_unique<PoolArbiters>(links, stage);
}

}  // namespace crosspoint
