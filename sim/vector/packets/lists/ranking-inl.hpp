// Arbiter::order() for the bids at a switch of any size, in all lanes at once.
#if defined(CROSSPOINT_RANKING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_RANKING_INL
#undef CROSSPOINT_RANKING_INL
#else
#define CROSSPOINT_RANKING_INL
#endif

#include <algorithm>
#include <tuple>

#include "sim/vector/lanes-inl.hpp"
#include "topologies/shape.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// The packet at one input.
struct ListBid {
  Cell id;
  Cell output;  ///< An input without a bid has a number of its own that is no output.
  // The lowest of these three goes first, and among equals the lowest input.
  Cell priority;
  Cell birth;
  Cell tie_break;
  // What Ranking finds.
  Cell place;   ///< In the order of the bids for its output, from 0.
  Cell rivals;  ///< The other bids for that.
};

class Ranking {
 public:
  /// Unless `by_all_keys`, only the tie-breaks count.
  Ranking(SwitchSize size, bool by_all_keys)
      : size_(size),
        by_all_keys_(by_all_keys),
        present_(is_wide() ? size.inputs : 0),
        last_bids_(is_wide() ? size.outputs : 0),
        earlier_bids_(present_size()),
        contested_(present_size() + 1) {}

  HWY_INLINE void rank(std::span<ListBid> bids) {
    if (is_wide()) {
      rank_by_table(bids);
    } else {
      rank_by_pairs(bids);
    }
  }

 private:
  /// Comparing all pairs in vectors is faster than sorting in each lane up to this many inputs.
  bool is_wide() const { return size_.inputs > 16; }
  std::size_t present_size() const { return is_wide() ? size_.inputs * lanes : 0; }

  HWY_INLINE Mask overtakes(const ListBid& later, const ListBid& earlier) const {
    Mask result = hn::Lt(later.tie_break.load(), earlier.tie_break.load());
    if (by_all_keys_) {
      for (const auto key : {&ListBid::birth, &ListBid::priority}) {
        const Vector one = (later.*key).load();
        const Vector other = (earlier.*key).load();
        result = choose(hn::Eq(one, other), result, hn::Lt(one, other));
      }
    }
    return result;
  }

  HWY_INLINE void rank_by_pairs(std::span<ListBid> bids) const {
    for (std::size_t input = 0; input < bids.size(); ++input) {
      ListBid& later = bids[input];
      Vector place = zero();
      Vector rivals = zero();
      for (ListBid& earlier : bids.first(input)) {
        const Mask meet = hn::Eq(later.output.load(), earlier.output.load());
        const Mask wins = overtakes(later, earlier);
        earlier.place.store(plus(earlier.place.load(), hn::And(wins, meet)));
        earlier.rivals.store(plus(earlier.rivals.load(), meet));
        place = plus(place, hn::AndNot(wins, meet));
        rivals = plus(rivals, meet);
      }
      later.place.store(place);
      later.rivals.store(rivals);
    }
  }

  /// Chains the bids for each output and lane, and sorts the chains that hold several.
  HWY_NOINLINE void rank_by_table(std::span<ListBid> bids) {
    for (std::size_t input = 0; input < bids.size(); ++input) {
      bids[input].place.store(zero());
      bids[input].rivals.store(zero());
      present_.append(places(input), less(bids[input].output.load(), splat(size_.outputs)));
    }
    for (std::size_t output = 0; output < size_.outputs; ++output) {
      last_bids_[output].store(splat(no_bid));
    }
    Word* const last_bids = last_bids_.words();
    std::size_t contests = 0;
    for (const Word bid : present_.take()) {
      const auto target =
          static_cast<Word>(bids[bid / lanes].output.lane[bid % lanes] * lanes + bid % lanes);
      const Word before = earlier_bids_[bid] = last_bids[target];
      last_bids[target] = bid | (before == no_bid ? alone : 0);
      contested_[contests] = target;
      contests += before / alone;
    }
    for (const Word target : std::span(contested_).first(contests)) {
      sort_chain(bids, last_bids[target]);
    }
  }

  void sort_chain(std::span<ListBid> bids, Word last) {
    chain_.clear();
    for (Word link = last; link != no_bid; link = earlier_bids_[link & ~alone]) {
      const Word bid = link & ~alone;
      const ListBid& own = bids[bid / lanes];
      const std::size_t lane = bid % lanes;
      const std::uint64_t major =
          by_all_keys_ ? std::uint64_t{own.priority.lane[lane]} << 32U | own.birth.lane[lane] : 0;
      chain_.push_back(Key{major} << 64U | std::uint64_t{own.tie_break.lane[lane]} << 32U | bid);
    }
    // In a short chain, counting the keys that are lower saves the branches of a sort.
    const bool sorted = chain_.size() > 8;
    if (sorted) {
      std::ranges::sort(chain_);
    }
    for (std::size_t index = 0; index < chain_.size(); ++index) {
      const Key key = chain_[index];
      const auto bid = static_cast<Word>(key);
      Word place = sorted ? static_cast<Word>(index) : 0;
      for (std::size_t other = 0; !sorted && other < chain_.size(); ++other) {
        place += static_cast<Word>(chain_[other] < key);
      }
      bids[bid / lanes].place.lane[bid % lanes] = place;
      bids[bid / lanes].rivals.lane[bid % lanes] = static_cast<Word>(chain_.size() - 1);
    }
  }

  __extension__ using Key = unsigned __int128;
  // A link of a chain is a bid's place, with a mark on the first bid.
  static constexpr Word alone = Word{1} << 31U;
  static constexpr Word no_bid = alone - 1;

  SwitchSize size_;
  bool by_all_keys_;
  WorkList present_;
  CellRow last_bids_;
  std::vector<Word> earlier_bids_;
  std::vector<Word> contested_;
  std::vector<Key> chain_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
