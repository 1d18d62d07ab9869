// Allocators of two columns of arbiters. Each free port of one side makes an offer to one of the
// ports that it has a bid with, and each port of the other side accepts one offer. Further
// iterations do the same with the ports that are left.
//
//   iSLIP (McKeown 1999)                             outputs offer   in turn
//   PIM (Anderson, Owicki, Saxe and Thacker 1993)    outputs offer   at random
//   separable, input first (Dally and Towles 2004)   inputs offer    in turn
#include "sim/clocked/allocators/allocator.hpp"

namespace crosspoint {
namespace {

enum class Choosing { in_turn, at_random };

template <Choosing choosing, bool inputs_offer>
class Separable final : public Allocator {
 public:
  explicit Separable(const AllocatorSetup& setup)
      : Allocator(setup, inputs_offer ? Rows::inputs : Rows::outputs, false),
        iterations_(setup.iterations),
        draws_(setup.draws),
        offers_(accepting(setup), offering(setup)),
        offer_pointers_(offering(setup).size()),
        accept_pointers_(accepting(setup).size()),
        matches_(setup.inputs.size()) {}

  std::span<const Pair> match(FreePorts& free) override {
    Pair* end = matches_.data();
    for (std::size_t iteration = 0; iteration < iterations_; ++iteration) {
      make_offers(free);
      const Pair* const before = end;
      end = accept_offers(free, end, iteration == 0);
      if (end == before) {
        break;
      }
    }
    return {matches_.data(), end};
  }

 private:
  static auto& offering(auto& sides) { return inputs_offer ? sides.inputs : sides.outputs; }
  static auto& accepting(auto& sides) { return inputs_offer ? sides.outputs : sides.inputs; }

  std::uint32_t choose(const BitMatrix& options, std::uint32_t port, std::uint32_t pointer,
                       const BitSet& among) {
    return choosing == Choosing::at_random ? options.any(port, *draws_, among)
                                           : options.first_from(port, pointer, among);
  }

  void make_offers(const FreePorts& free) {
    bids().rows().for_each_also_in(offering(free), [&](std::uint32_t port) {
      const std::uint32_t partner = choose(bids(), port, offer_pointers_[port], accepting(free));
      if (partner != BitMatrix::none) {
        offers_.insert(partner, port);
      }
    });
  }

  /// A pointer moves only when its choice is matched, and only in the first iteration. That is what
  /// lets the pointers fall out of step with each other, and starves nobody.
  Pair* accept_offers(FreePorts& free, Pair* end, bool moves_pointers) {
    offers_.drain([&](std::uint32_t port) {
      const std::uint32_t partner = choose(offers_, port, accept_pointers_[port], offering(free));
      accepting(free).erase(port);
      offering(free).erase(partner);
      if (moves_pointers) {
        accept_pointers_[port] = partner + 1;
        offer_pointers_[partner] = port + 1;
      }
      *end++ = inputs_offer ? Pair{partner, port} : Pair{port, partner};
    });
    return end;
  }

  std::size_t iterations_;
  DrawSequence* draws_;
  BitMatrix offers_;  ///< By the port that they are made to.
  std::vector<std::uint32_t> offer_pointers_;
  std::vector<std::uint32_t> accept_pointers_;
  std::vector<Pair> matches_;
};

}  // namespace

std::unique_ptr<Allocator> make_islip(const AllocatorSetup& setup) {
  return std::make_unique<Separable<Choosing::in_turn, false>>(setup);
}

std::unique_ptr<Allocator> make_pim(const AllocatorSetup& setup) {
  return std::make_unique<Separable<Choosing::at_random, false>>(setup);
}

std::unique_ptr<Allocator> make_separable(const AllocatorSetup& setup) {
  return std::make_unique<Separable<Choosing::in_turn, true>>(setup);
}

}  // namespace crosspoint
