// The wrapped wavefront allocator (Tamir and Chi 1993). The bid of input i for output o lies on
// diagonal i + o, modulo the ports. No two bids of a diagonal share a port, so hardware grants a
// whole diagonal at once, and then the next. The first diagonal moves on with each allocation.
//
// Going through all diagonals would cost the square of the ports. Instead each input proposes to
// its outputs in the order of their diagonals, and an output keeps the proposal on the earliest.
// Both sides rank the bids in one order, so this ends in the same matching.
#include "sim/clocked/allocators/allocator.hpp"

namespace crosspoint {
namespace {

class Wavefront final : public Allocator {
 public:
  explicit Wavefront(const AllocatorSetup& setup)
      : Allocator(setup, Rows::inputs, true),
        inputs_(setup.inputs),
        outputs_(setup.outputs),
        diagonals_(std::max(inputs_.ports, outputs_.ports)),
        first_diagonals_(inputs_.switches),
        suitors_(outputs_.size()),
        courted_(outputs_.size()),
        bidding_switches_(inputs_.switches) {}

  std::span<const Pair> match(FreePorts& free) override {
    matches_.clear();
    if (firm_bids()) {
      sweep(*firm_bids(), free);
    }
    sweep(bids(), free);
    bidding_switches_.drain([this](std::uint32_t node) {
      first_diagonals_[node] = (first_diagonals_[node] + 1) % diagonals_;
    });
    return matches_;
  }

 private:
  void sweep(const BitMatrix& options, FreePorts& free) {
    options.rows().for_each_also_in(free.inputs, [&](std::uint32_t input) {
      for (std::optional next = Pair{input, best_output(options, input, free.outputs)}; next;) {
        next = propose(*next, options, free.outputs);
      }
    });
    courted_.drain([&](std::uint32_t output) {
      matches_.push_back({suitors_[output], output});
      free.inputs.erase(suitors_[output]);
      free.outputs.erase(output);
      bidding_switches_.insert(outputs_.switch_of(output));
    });
  }

  /// How many diagonals come before that of a bid.
  std::uint32_t rank(Pair bid) const {
    return (inputs_.index_of(bid.input) + outputs_.index_of(bid.output) + diagonals_ -
            first_diagonals_[inputs_.switch_of(bid.input)]) %
           diagonals_;
  }

  std::uint32_t best_output(const BitMatrix& options, std::uint32_t input,
                            const BitSet& free) const {
    const std::uint32_t node = inputs_.switch_of(input);
    const std::uint32_t index =
        (first_diagonals_[node] + diagonals_ - inputs_.index_of(input)) % diagonals_;
    return options.first_from(input, outputs_.port(node, index < outputs_.ports ? index : 0), free);
  }

  /// Gives the next proposal of the input that this one turns away, if there is any.
  std::optional<Pair> propose(Pair bid, const BitMatrix& options, const BitSet& free) {
    if (bid.output == BitMatrix::none) {
      return std::nullopt;
    }
    std::uint32_t& suitor = suitors_[bid.output];
    if (!courted_.contains(bid.output)) {
      courted_.insert(bid.output);
      suitor = bid.input;
      return std::nullopt;
    }
    if (rank(bid) < rank({suitor, bid.output})) {
      std::swap(suitor, bid.input);
    }
    const Pair next{bid.input, options.first_from(bid.input, bid.output + 1, free)};
    return rank(next) > rank(bid) ? std::optional(next) : std::nullopt;
  }

  Side inputs_;
  Side outputs_;
  std::uint32_t diagonals_;
  std::vector<std::uint32_t> first_diagonals_;  ///< Of each switch.
  std::vector<std::uint32_t> suitors_;          ///< The input that each courted output keeps.
  BitSet courted_;
  BitSet bidding_switches_;
  std::vector<Pair> matches_;
};

}  // namespace

std::unique_ptr<Allocator> make_wavefront(const AllocatorSetup& setup) {
  return std::make_unique<Wavefront>(setup);
}

}  // namespace crosspoint
