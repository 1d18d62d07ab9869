// Arbiter::order() for the bids at a switch of any size, in all lanes at once.
#if defined(CROSSPOINT_RANKING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_RANKING_INL
#undef CROSSPOINT_RANKING_INL
#else
#define CROSSPOINT_RANKING_INL
#endif

#include <algorithm>
#include <optional>

#include "sim/vector/pool/pool-inl.hpp"
#include "topologies/shape.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// The packet at one input.
struct ListBid {
  Cell id;
  Cell output;  ///< An input without a bid has a number of its own that is no output.
  // The lowest of these three goes first, and among equals the lowest input.
  Cell route;  ///< Only its priority counts here.
  Cell birth;
  Cell tie_break;
  // What Ranking finds.
  Cell place;   ///< In the order of the bids for its output, from 0.
  Cell rivals;  ///< The other bids for that. A wide switch counts them only for round-robin.
};

/// Ranks the bids at a wide switch lane by lane. A table finds the best bid for each output, and
/// the others go on to a round for the next place. A `Key` of two words holds the tie-break and the
/// bid's place, and one of four also the priority and the birth.
template <class Key>
class RankTable {
 public:
  RankTable(SwitchSize size, bool counts_rivals, std::size_t rounds)
      : outputs_(size.outputs),
        rounds_(rounds),
        present_(size.inputs),
        counts_(counts_rivals ? size.outputs : 0),
        best_(size.outputs * lanes, no_key),
        keys_(size.inputs * lanes),
        targets_(keys_.size()) {}

  HWY_NOINLINE void rank(std::span<ListBid> bids) {
    std::size_t count = list_bids(bids);
    if (counts_.size() > 0) {
      count_rivals(bids, count);
    }
    for (std::size_t round = 0; round < rounds_ && count > 0; ++round) {
      count = keep_losers(bids, count);
    }
  }

 private:
  static constexpr Key no_key = ~Key{0};

  std::size_t list_bids(std::span<ListBid> bids) {
    for (std::size_t input = 0; input < bids.size(); ++input) {
      bids[input].place.store(zero());
      present_.append(places(input), less(bids[input].output.load(), splat(outputs_)));
    }
    std::size_t count = 0;
    for (const Word place : present_.take()) {
      const ListBid& bid = bids[place / lanes];
      const std::size_t lane = place % lanes;
      Key key = 0;
      if constexpr (sizeof(Key) > sizeof(std::uint64_t)) {
        key = Key{bid.route.lane[lane] >> LanePool::priority_shift} << 32U | bid.birth.lane[lane];
      }
      keys_[count] = (key << 32U | bid.tie_break.lane[lane]) << 32U | place;
      targets_[count++] = static_cast<Word>(bid.output.lane[lane] * lanes + lane);
    }
    return count;
  }

  /// Runs a round among the first `count` entries, and says how many go on.
  std::size_t keep_losers(std::span<ListBid> bids, std::size_t count) {
    Key* const best = best_.data();
    Key* const keys = keys_.data();
    Word* const targets = targets_.data();
    for (std::size_t index = 0; index < count; ++index) {
      best[targets[index]] = std::min(best[targets[index]], keys[index]);
    }
    std::size_t losers = 0;
    for (std::size_t index = 0; index < count; ++index) {
      const Key key = keys[losers] = keys[index];
      const Word target = targets[losers] = targets[index];
      // Each output has one winner, which clears its entry for the next round.
      const Key lost = best[target] != key ? 1 : 0;
      best[target] |= lost - 1;
      losers += static_cast<std::size_t>(lost);
    }
    for (const Key key : std::span(keys, losers)) {
      ++bids[static_cast<Word>(key) / lanes].place.lane[key % lanes];
    }
    return losers;
  }

  void count_rivals(std::span<ListBid> bids, std::size_t count) {
    for (std::size_t output = 0; output < outputs_; ++output) {
      counts_[output].store(zero());
    }
    for (const Word target : std::span(targets_).first(count)) {
      ++counts_.words()[target];
    }
    for (ListBid& bid : bids) {
      const Vector target = places(hn::Min(bid.output.load(), splat(outputs_ - 1)));
      bid.rivals.store(hn::Sub(gather(counts_.words(), target), splat(1)));
    }
  }

  std::size_t outputs_;
  std::size_t rounds_;
  WorkList present_;
  CellRow counts_;
  std::vector<Key> best_;
  // The bids that are still in the running, and the places of their outputs.
  std::vector<Key> keys_;
  std::vector<Word> targets_;
};

class Ranking {
 public:
  /// No output grants more than `most_grants`, so later places need not be told apart.
  Ranking(SwitchSize size, const Arbitration& arbiter, std::size_t classes,
          std::size_t most_grants) {
    // Up to this many inputs, comparing all pairs in vectors is faster than a table.
    if (constexpr std::size_t most_pairwise = 16; size.inputs <= most_pairwise) {
      return;
    }
    if (arbiter.by_age || classes > 1) {
      by_all_.emplace(size, arbiter.by_rotation, most_grants);
    } else {
      by_tie_breaks_.emplace(size, arbiter.by_rotation, most_grants);
    }
  }

  /// Unless it ranks `by_all_keys`, only the tie-breaks count.
  template <std::size_t Inputs>
  HWY_INLINE void rank(std::span<ListBid, Inputs> bids, bool by_all_keys) {
    if (Inputs == std::dynamic_extent && by_tie_breaks_) {
      by_tie_breaks_->rank(bids);
    } else if (Inputs == std::dynamic_extent && by_all_) {
      by_all_->rank(bids);
    } else {
      rank_by_pairs(bids, by_all_keys);
    }
  }

 private:
  __extension__ using WideKey = unsigned __int128;

  static HWY_INLINE Mask overtakes(const ListBid& later, const ListBid& earlier, bool by_all_keys) {
    Mask result = hn::Lt(later.tie_break.load(), earlier.tie_break.load());
    if (by_all_keys) {
      const auto decide_by = [&](Vector one, Vector other) HWY_ATTR {
        result = choose(hn::Eq(one, other), result, hn::Lt(one, other));
      };
      decide_by(later.birth.load(), earlier.birth.load());
      decide_by(hn::ShiftRight<LanePool::priority_shift>(later.route.load()),
                hn::ShiftRight<LanePool::priority_shift>(earlier.route.load()));
    }
    return result;
  }

  static HWY_INLINE void rank_by_pairs(auto bids, bool by_all_keys) {
#pragma GCC unroll 4
    for (std::size_t input = 0, end = bids.size(); input < end; ++input) {
      ListBid& later = bids[input];
      Vector place = zero();
      Vector rivals = zero();
      for (ListBid& earlier : bids.first(input)) {
        const Mask meet = hn::Eq(later.output.load(), earlier.output.load());
        const Mask wins = overtakes(later, earlier, by_all_keys);
        earlier.place.store(plus(earlier.place.load(), hn::And(wins, meet)));
        earlier.rivals.store(plus(earlier.rivals.load(), meet));
        place = plus(place, hn::AndNot(wins, meet));
        rivals = plus(rivals, meet);
      }
      later.place.store(place);
      later.rivals.store(rivals);
    }
  }

  std::optional<RankTable<std::uint64_t>> by_tie_breaks_;
  std::optional<RankTable<WideKey>> by_all_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
