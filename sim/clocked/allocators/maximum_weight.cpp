// The matching whose queues are longest in sum. It keeps a switch stable under any traffic that
// overloads no port (McKeown, Mekkittikul, Anantharam and Walrand 1999), and is too slow to build.
//
// The Hungarian method finds it, one input at a time. Each output has a price, and each input a
// profit, which is the weight of its match less that output's price. No input could gain by another
// output: that is, every bid has a slack of profit + price - weight >= 0. A new input takes an
// output whose owner moves on to another, and so on, until an output is free or an owner gives up.
// Dijkstra's search finds the chain with the least slack, and prices rise so that it has none.
#include <tuple>

#include "sim/clocked/allocators/allocator.hpp"

namespace crosspoint {
namespace {

class MaximumWeight final : public Allocator {
 public:
  explicit MaximumWeight(const AllocatorSetup& setup)
      : Allocator(setup, Rows::inputs, false),
        weight_(setup.weight),
        draws_(setup.draws),
        bidders_(setup.inputs.size()),
        goods_(setup.outputs.size()) {}

  std::span<const Pair> match(FreePorts& free) override {
    line_up(free);
    for (const std::uint32_t input : order_) {
      admit(input);
    }
    matches_.clear();
    for (const std::uint32_t input : order_) {
      if (const std::uint32_t output = bidders_[input].output; output != nobody) {
        matches_.push_back({input, output});
        free.inputs.erase(input);
        free.outputs.erase(output);
      }
    }
    return matches_;
  }

 private:
  using Worth = std::int64_t;
  static constexpr std::uint32_t nobody = BitMatrix::none;
  static constexpr Worth unreached = INT64_MAX;

  struct Offer {
    std::uint32_t output;
    std::uint32_t weight;
  };
  struct Bidder {
    std::vector<Offer> offers;
    Worth profit = 0;
    std::uint32_t output = nobody;
  };
  struct Good {
    Worth price = 0;
    std::uint32_t owner = nobody;
    std::uint32_t place = 0;  ///< Random, to break ties.
    // The best chain that the present search has found to it.
    Worth slack = unreached;
    std::uint32_t taker = nobody;
  };
  /// Where a chain ends: with `input` taking a free `output`, or giving up if that is nobody.
  struct End {
    Worth slack;
    Pair last;
  };

  /// The inputs come in random order, so that none gains by its number where weights are equal.
  void line_up(const FreePorts& free) {
    order_.clear();
    bids().rows().for_each_also_in(free.inputs, [&](std::uint32_t input) {
      order_.push_back(input);
      std::swap(order_.back(), order_[draws_->below(order_.size())]);
      Bidder& bidder = bidders_[input];
      bidder.offers.clear();
      bidder.profit = 0;
      bidder.output = nobody;
      bids().for_each_in(input, [&](std::uint32_t output) {
        if (free.outputs.contains(output)) {
          bidder.offers.push_back({output, weight_({input, output})});
        }
      });
    });
    for (Good& good : goods_) {
      good = {.place = draws_->word()};
    }
  }

  void admit(std::uint32_t input) {
    const End end = cheapest_chain(input);
    bidders_[input].profit -= end.slack;
    for (const std::uint32_t output : reached_) {
      Good& good = goods_[output];
      if (const Worth rise = end.slack - std::exchange(good.slack, unreached); rise > 0) {
        good.price += rise;
        bidders_[good.owner].profit -= rise;
      }
    }
    for (Pair link = end.last;;) {
      if (link.output != nobody) {
        goods_[link.output].owner = link.input;
      }
      const std::uint32_t left = std::exchange(bidders_[link.input].output, link.output);
      if (left == nobody) {
        return;
      }
      link = {goods_[left].taker, left};
    }
  }

  End cheapest_chain(std::uint32_t input) {
    reached_.clear();
    frontier_.clear();
    End end{0, {input, nobody}};
    extend(input, 0, end);
    while (!frontier_.empty()) {
      std::ranges::pop_heap(frontier_, std::greater{});
      const auto [slack, place, output] = frontier_.back();
      frontier_.pop_back();
      const Good& good = goods_[output];
      if (slack >= end.slack) {
        break;
      }
      if (good.owner == nobody) {
        return {slack, {good.taker, output}};
      }
      if (slack == good.slack) {
        extend(good.owner, slack, end);
      }
    }
    return end;
  }

  /// A chain with `slack` has left `input` without an output. It can give up, or take another.
  void extend(std::uint32_t input, Worth slack, End& end) {
    const Bidder& bidder = bidders_[input];
    if (slack + bidder.profit < end.slack) {
      end = {slack + bidder.profit, {input, nobody}};
    }
    for (const auto [output, weight] : bidder.offers) {
      Good& good = goods_[output];
      const Worth longer = slack + bidder.profit + good.price - weight;
      if (longer < std::min(good.slack, end.slack)) {
        if (std::exchange(good.slack, longer) == unreached) {
          reached_.push_back(output);
        }
        good.taker = input;
        frontier_.emplace_back(longer, good.place, output);
        std::ranges::push_heap(frontier_, std::greater{});
      }
    }
  }

  std::function<std::uint32_t(Pair)> weight_;
  DrawSequence* draws_;
  std::vector<Bidder> bidders_;  ///< By input.
  std::vector<Good> goods_;      ///< By output.
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> reached_;
  std::vector<std::tuple<Worth, std::uint32_t, std::uint32_t>> frontier_;
  std::vector<Pair> matches_;
};

}  // namespace

std::unique_ptr<Allocator> make_maximum_weight(const AllocatorSetup& setup) {
  return std::make_unique<MaximumWeight>(setup);
}

}  // namespace crosspoint
