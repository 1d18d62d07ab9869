// The buffers on the links of any graph. The first packets of a queue lie in a row of vectors, so a
// pop is a masked shift and a push a masked blend. Any more wait in a list for their lane.
#if defined(CROSSPOINT_LINK_QUEUES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LINK_QUEUES_INL
#undef CROSSPOINT_LINK_QUEUES_INL
#else
#define CROSSPOINT_LINK_QUEUES_INL
#endif

#include <algorithm>

#include "scenario/link_times.hpp"
#include "sim/vector/ports-inl.hpp"
#include "support/fifo.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// A packet in each lane. Only a *rich* one has a length and a service time.
template <bool IsRich>
struct Travellers {
  /// `ends` has the source in its upper half and the destination in its lower; see Port for the
  /// rest.
  enum Field { ends, birth, entered, path, flits, service };
  static constexpr std::size_t size = IsRich ? 6 : 4;

  HWY_INLINE static Travellers load(const Cell* cells) {
    Travellers packets;
#pragma GCC unroll 6
    for (std::size_t word = 0; word < size; ++word) {
      packets.words[word] = cells[word].load();
    }
    return packets;
  }
  HWY_INLINE void store(Cell* cells) const {
#pragma GCC unroll 6
    for (std::size_t word = 0; word < size; ++word) {
      cells[word].store(words[word]);
    }
  }
  HWY_INLINE void take(const Travellers& others, Mask where) {
#pragma GCC unroll 6
    for (std::size_t word = 0; word < size; ++word) {
      words[word] = hn::IfThenElse(where, others.words[word], words[word]);
    }
  }

  HWY_INLINE Vector destination() const {
    return hn::And(words[ends], splat(0xFFFF));
  }
  HWY_INLINE Vector length() const {
    if constexpr (IsRich) {
      return words[flits];
    } else {
      return splat(1);
    }
  }

  std::array<Vector, size> words;
};

template <bool IsRich>
class LinkQueues {
 public:
  using Packets = Travellers<IsRich>;

  LinkQueues(const Network& network, const Graph& graph)
      : transfer_(static_cast<Word>(network.transfer_cycles())),
        are_exclusive_(network.input_buffered()),
        lengths_(graph.links().size()),
        busy_until_(IsRich ? 2 * graph.links().size() : 0),
        credits_(network.credit_time() > 1 ? 2 * graph.links().size() : 0) {
    std::size_t slots = 0;
    for (const Graph::Link& link : graph.links()) {
      plans_.push_back(plan_of(network, link));
      slots += plans_.back().in_row;
    }
    slots_.resize(slots);
    for (Slot& slot : slots_) {
      slot.ready.lane.fill(never);
    }
    for (Slot* row = slots_.data(); Plan & plan : plans_) {
      plan.row = std::exchange(row, row + plan.in_row);
    }
    beyond_.resize(std::ranges::any_of(plans_, &Plan::is_deep) ? plans_.size() : 0);
  }

  HWY_INLINE Vector length(std::size_t link) const { return lengths_[link].load(); }
  /// The cycles that the packets take to pass any point.
  HWY_INLINE Vector transfer(const Packets& packets) const {
    return hn::Mul(packets.length(), splat(transfer_));
  }

  /// The lanes of `where` in which the last packet has fully left the link's queue or source.
  HWY_INLINE Mask can_send(std::size_t link, Mask where, Cycle now) const {
    return IsRich ? hn::And(where, is_due(busy_until_[2 * link].load(), now)) : where;
  }
  HWY_INLINE Mask has_head(std::size_t link, Cycle now) const {
    return can_send(link, is_due(plans_[link].row->ready.load(), now), now);
  }
  HWY_INLINE Packets head(std::size_t link) const {
    return Packets::load(plans_[link].row->words.data());
  }

  /// The lanes of `where` in which no earlier packet is still on its way into the link.
  HWY_INLINE Mask is_clear(std::size_t link, Mask where, Cycle now) const {
    return IsRich ? hn::And(where, is_due(busy_until_[2 * link + 1].load(), now)) : where;
  }
  HWY_INLINE Mask has_room(std::size_t link, Mask where, Cycle now) const {
    const Plan& plan = plans_[link];
    const Vector taken =
        plan.credit_delay > 1 ? hn::Add(length(link), credits_[2 * link].load()) : length(link);
    return is_clear(link, hn::And(where, less(taken, splat(plan.slots))), now);
  }

  /// The packets begin to leave the link's queue, or its source.
  HWY_INLINE void begin_to_send(std::size_t link, const Packets& packets, Mask where, Cycle now) {
    if constexpr (IsRich) {
      busy_until_[2 * link].store(hn::Add(splat(now), transfer(packets)), where);
    }
  }
  /// They begin to cross the link.
  HWY_INLINE void occupy(std::size_t link, const Packets& packets, Mask where, Cycle now) {
    if (IsRich && are_exclusive_) {
      busy_until_[2 * link + 1].store(hn::Add(splat(now), transfer(packets)), where);
    }
  }

  /// Makes packets the heads of a wire, while they stay where they are.
  HWY_INLINE void show(std::size_t link, const Packets& packets, Mask where) {
    Slot& slot = *plans_[link].row;
    slot.ready.store(hn::IfThenZeroElse(where, splat(never)));
    packets.store(slot.words.data());
  }

  HWY_INLINE void push(std::size_t link, Packets packets, Mask where, Cycle now) {
    const Plan plan = plans_[link];
    packets.words[Packets::path] =
        hn::Add(packets.words[Packets::path], splat(plan.delay << hop_bits));
    const Vector before = length(link);
    lengths_[link].store(plus(before, where));
    occupy(link, packets, where, now);
    Slot* const row = plan.row;
    for (std::size_t index = 0; index < plan.in_row; ++index) {
      const Mask fills = hn::And(where, hn::Eq(before, splat(index)));
      Packets held = Packets::load(row[index].words.data());
      held.take(packets, fills);
      held.store(row[index].words.data());
      row[index].ready.store(splat(now + plan.delay), fills);
      where = hn::AndNot(fills, where);
      if (plan.in_row > 4 && !any(where)) {
        return;
      }
    }
    if (plan.is_deep()) {
      Slot rest;
      packets.store(rest.words.data());
      rest.ready.store(hn::IfThenElse(where, splat(now + plan.delay), splat(never)));
      push_beyond(link, rest);
    }
  }

  /// It must be called for each queue in every cycle, since it also returns the credits.
  HWY_INLINE void pop(std::size_t link, Mask where, Cycle now) {
    const Plan plan = plans_[link];
    const Vector before = length(link);
    lengths_[link].store(minus(before, where));
    begin_to_send(link, head(link), where, now);
    if (plan.credit_delay > 1) {
      delay_credit(link, where, plan.credit_delay);
    }
    Slot* const row = plan.row;
    std::size_t index = 0;
    for (; index + 1 < plan.in_row; ++index) {
      if (plan.in_row > 4 && !any(hn::And(where, less(splat(index), before)))) {
        return;
      }
      Packets held = Packets::load(row[index].words.data());
      held.take(Packets::load(row[index + 1].words.data()), where);
      held.store(row[index].words.data());
      row[index].ready.store(row[index + 1].ready.load(), where);
    }
    row[index].ready.store(splat(never), where);
    if (plan.is_deep()) {
      Cell refilled;
      refilled.store(flag(hn::And(where, less(splat(plan.in_row), before))));
      refill(link, refilled, row[index]);
    }
  }

 private:
  static constexpr Word never = ~Word{0};

  struct Slot {
    Cell ready;  ///< When the packet can bid; `never` if there is none.
    std::array<Cell, Packets::size> words;
  };

  struct Plan {
    Slot* row;
    Word in_row;  ///< The slots there.
    Word slots;
    Word delay;
    Word credit_delay;

    bool is_deep() const { return slots > in_row; }
  };

  struct Waiting {
    Word ready;
    std::array<Word, Packets::size> words;
  };

  /// As Links::link_for(). A link without a buffer is a latch or a wire, and has one slot.
  static Plan plan_of(const Network& network, const Graph::Link& link) {
    constexpr std::size_t longest_row = 8;
    const bool has_buffer = link.has_buffer(network.input_buffered()) && !link.is_wire();
    const std::size_t own = link.slots_or(network.slots());
    const std::size_t slots = has_buffer ? std::min<std::size_t>(own, INT32_MAX) : 1;
    return {nullptr, static_cast<Word>(std::min(slots, longest_row)), static_cast<Word>(slots),
            time_on_link(network, link), static_cast<Word>(has_buffer ? network.credit_time() : 0)};
  }

  /// The slots freed in each of the last cycles are the bits of a shift register.
  HWY_INLINE void delay_credit(std::size_t link, Mask freed, Word delay) {
    const Vector history = hn::Or(hn::ShiftLeft<1>(credits_[2 * link + 1].load()), flag(freed));
    const Mask returns = hn::TestBit(history, splat(Word{1} << (delay - 1)));
    credits_[2 * link + 1].store(history);
    credits_[2 * link].store(minus(plus(credits_[2 * link].load(), freed), returns));
  }

  HWY_NOINLINE void push_beyond(std::size_t link, const Slot& packets) {
    beyond_[link].resize(lanes);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (packets.ready.lane[lane] != never) {
        Waiting waiting{packets.ready.lane[lane]};
        std::ranges::transform(packets.words, waiting.words.begin(),
                               [lane](const Cell& word) { return word.lane[lane]; });
        beyond_[link][lane].push(waiting);
      }
    }
  }

  HWY_NOINLINE void refill(std::size_t link, const Cell& where, Slot& last) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (where.lane[lane] != 0) {
        const Waiting waiting = beyond_[link][lane].pop();
        last.ready.lane[lane] = waiting.ready;
        for (std::size_t word = 0; word < Packets::size; ++word) {
          last.words[word].lane[lane] = waiting.words[word];
        }
      }
    }
  }

  Word transfer_;
  bool are_exclusive_;  ///< Whether a link carries one packet at a time.
  std::vector<Plan> plans_;
  std::vector<Slot> slots_;
  CellRow lengths_;
  // These have two cells for each link, or none.
  CellRow busy_until_;  ///< For can_send(), and for is_clear().
  CellRow credits_;     ///< The credits on their way back, and their shift register.
  std::vector<std::vector<Fifo<Waiting>>> beyond_;  ///< By link and lane.
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
