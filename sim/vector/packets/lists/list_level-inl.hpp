// The queues that one column fills, as linked lists, with the links into them and their credits.
#if defined(CROSSPOINT_LIST_LEVEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LIST_LEVEL_INL
#undef CROSSPOINT_LIST_LEVEL_INL
#else
#define CROSSPOINT_LIST_LEVEL_INL
#endif

#include "sim/vector/packets/packet_fabric-inl.hpp"
#include "sim/vector/pool/delay_line-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// The credits that are on their way back along each of many links. All take the same time.
class ReturningCredits {
 public:
  ReturningCredits(std::size_t links, std::size_t delay)
      : delay_(delay),
        words_(delay > 1 ? delay / 32 + 1 : 0),
        counts_(links),
        histories_(words_ * links) {}

  HWY_INLINE Vector count(std::size_t link) const { return counts_[link].load(); }

  void begin_cycle(Cycle now) {
    if (const std::size_t ring = 32 * words_; ring > 0) {
      newest_ = now % ring;
      oldest_ = (newest_ + ring - delay_) % ring;
    }
  }

  /// Lets a credit set out where one `starts`, and the one arrive that did `delay` cycles ago. Each
  /// link must have this once in every cycle.
  HWY_INLINE void advance(std::size_t link, Mask starts) {
    if (words_ == 0) {
      counts_[link].store(flag(starts));
      return;
    }
    const auto newest = histories_[newest_ / 32 * counts_.size() + link];
    const auto oldest = histories_[oldest_ / 32 * counts_.size() + link];
    const Vector bit = splat(Word{1} << newest_ % 32);
    newest.store(hn::Or(hn::AndNot(bit, newest.load()), hn::IfThenElseZero(starts, bit)));
    const Mask arrives = hn::TestBit(oldest.load(), splat(Word{1} << oldest_ % 32));
    counts_[link].store(minus(plus(count(link), starts), arrives));
  }

 private:
  std::size_t delay_;
  std::size_t words_;  ///< A link's history is a ring of so many, with a bit for each cycle.
  std::size_t newest_ = 0;
  std::size_t oldest_ = 0;
  CellRow counts_;
  CellRow histories_;
};

/// Packets come in by one of two ways. Where a queue has few senders and one class, they are
/// appended in all lanes at once. Otherwise they go through links(), and land() appends them lane
/// by lane.
class ListLevel {
 public:
  /// `pool` must outlive it.
  ListLevel(LanePool& pool, const Stage& senders, QueueRules rules, std::size_t classes,
            bool at_once)
      : slots_(std::min<std::size_t>(rules.slots, INT32_MAX)),
        delays_credits_(rules.slots != unbounded && rules.credit_delay > 0),
        has_long_links_(rules.link_delay > 1),
        queues_(pool, senders.lines_out(), classes,
                at_once ? senders.lines_out() * ((senders.size().inputs + 1) / 2) : 0),
        links_(rules.link_delay, at_once ? 0 : senders.lines_in()),
        convoys_(rules.link_delay),
        packets_(senders.lines_out()),
        free_at_(senders.lines_out()),
        credits_(delays_credits_ ? senders.lines_out() : 0, rules.credit_delay) {}

  LinkedQueues& queues() { return queues_; }
  DelayLine& links() { return links_; }

  /// The packets of a line, including those on their way.
  HWY_INLINE Vector packets(std::size_t line) const { return packets_[line].load(); }

  /// The credits that the column upstream holds.
  HWY_INLINE Vector credits(std::size_t line) const {
    const Vector free = hn::Sub(splat(slots_), packets(line));
    return delays_credits_ ? hn::Sub(free, credits_.count(line)) : free;
  }

  /// Sends one or two packets in each lane that has a `first`. queues().link() must follow.
  HWY_INLINE void send(std::size_t line, LinkedQueues::Heads first, Vector second, Cycle now) {
    if (has_long_links_) {
      convoys_.send(line, first, second, now);
    } else {
      queues_.push(line, first, second);  // The column downstream has had its turn in this cycle.
    }
  }
  HWY_INLINE void take_slots(std::size_t line, Vector count) {
    packets_[line].store(hn::Add(packets(line), count));
  }
  HWY_INLINE void take_slot(Word place) { ++packets_.words()[place]; }

  /// Queues the packets that have crossed their links. Departures may then begin.
  void land(Cycle now) {
    credits_.begin_cycle(now);
    convoys_.land(queues_, now);
    const auto [places, ids] = links_.take(now);
    for (std::size_t index = 0; index < ids.size(); ++index) {
      queues_.push(places[index], ids[index]);
    }
  }

  /// Where the last packet has left in full.
  HWY_INLINE Mask is_free(std::size_t line, Cycle now) const {
    return is_due(free_at_[line].load(), now);
  }
  HWY_INLINE void occupy(std::size_t line, Vector until, Mask where) {
    free_at_[line].store(until, where);
  }

  /// Each line must have this once in every cycle.
  HWY_INLINE void free_slot(std::size_t line, Mask where) {
    packets_[line].store(minus(packets(line), where));
    if (delays_credits_) {
      credits_.advance(line, where);
    }
  }

 private:
  std::size_t slots_;
  bool delays_credits_;
  bool has_long_links_;
  LinkedQueues queues_;
  DelayLine links_;
  ConvoyLine convoys_;
  CellRow packets_;
  CellRow free_at_;
  ReturningCredits credits_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
