// The queues that one column fills, as linked lists, with the links into them and their credits.
#if defined(CROSSPOINT_LIST_LEVEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LIST_LEVEL_INL
#undef CROSSPOINT_LIST_LEVEL_INL
#else
#define CROSSPOINT_LIST_LEVEL_INL
#endif

#include "sim/vector/packets/packet_fabric-inl.hpp"
#include "sim/vector/pool-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// For each of many links, how many things are on their way along it. All take the same time.
class InFlight {
 public:
  /// Up to `most` set out in one cycle.
  InFlight(std::size_t links, std::size_t delay, std::size_t most)
      : delay_(delay),
        bits_(std::bit_ceil(static_cast<std::size_t>(std::bit_width(most)))),
        words_(delay > 1 ? delay * bits_ / 32 + 1 : 0),
        counts_(links),
        histories_(words_ * links) {}

  HWY_INLINE Vector count(std::size_t link) const { return counts_[link].load(); }

  void begin_cycle(Cycle now) {
    if (const std::size_t ring = 32 * words_; ring > 0) {
      newest_ = now * bits_ % ring;
      oldest_ = (newest_ + ring - delay_ * bits_) % ring;
    }
  }

  /// Lets so many set out, and those arrive that did `delay` cycles ago. Each link must have this
  /// once in every cycle.
  HWY_INLINE void advance(std::size_t link, Vector starting) {
    if (words_ == 0) {
      counts_[link].store(starting);
      return;
    }
    const Word field = (Word{1} << bits_) - 1;
    const auto newest = histories_[newest_ / 32 * counts_.size() + link];
    const auto oldest = histories_[oldest_ / 32 * counts_.size() + link];
    newest.store(hn::Or(hn::AndNot(splat(field << newest_ % 32), newest.load()),
                        hn::ShiftLeftSame(starting, static_cast<int>(newest_ % 32))));
    const Vector arriving =
        hn::And(hn::ShiftRightSame(oldest.load(), static_cast<int>(oldest_ % 32)), splat(field));
    counts_[link].store(hn::Sub(hn::Add(count(link), starting), arriving));
  }

 private:
  std::size_t delay_;
  // A link's history is a ring of so many words, in which each cycle takes so many bits.
  std::size_t bits_;
  std::size_t words_;
  std::size_t newest_ = 0;
  std::size_t oldest_ = 0;
  CellRow counts_;
  CellRow histories_;
};

/// Packets come in by one of two ways. Where nothing can overtake a packet on its link, and a queue
/// has few senders, it is appended at once in all lanes, and waits there until it is ready.
/// Otherwise it goes through links(), and land() appends it lane by lane.
class ListLevel {
 public:
  /// `pool` must outlive it.
  ListLevel(LanePool& pool, const Stage& senders, QueueRules rules, std::size_t classes,
            bool at_once)
      : slots_(std::min<std::size_t>(rules.slots, INT32_MAX)),
        delays_credits_(rules.slots != unbounded && rules.credit_delay > 0),
        holds_unready_(at_once && rules.link_delay > 1),
        queues_(pool, senders.lines_out(), classes,
                at_once ? senders.lines_out() * ((senders.size().inputs + 1) / 2) : 0),
        links_(rules.link_delay, at_once ? 0 : senders.lines_in()),
        packets_(senders.lines_out()),
        free_at_(senders.lines_out()),
        credits_(delays_credits_ ? senders.lines_out() : 0, rules.credit_delay, 1),
        unready_(holds_unready_ ? senders.lines_out() : 0,
                 holds_unready_ ? rules.link_delay - 1 : 0, senders.size().inputs) {}

  LinkedQueues& queues() { return queues_; }
  DelayLine& links() { return links_; }

  /// Those on their way included.
  HWY_INLINE Vector packets(std::size_t line) const { return packets_[line].load(); }

  /// The credits that the column upstream holds.
  HWY_INLINE Vector credits(std::size_t line) const {
    const Vector free = hn::Sub(splat(slots_), packets(line));
    return delays_credits_ ? hn::Sub(free, credits_.count(line)) : free;
  }

  /// Counts the packets that enter a queue at once. Each line must have this in every cycle.
  HWY_INLINE void enter(std::size_t line, Vector count) {
    packets_[line].store(hn::Add(packets(line), count));
    if (holds_unready_) {
      unready_.advance(line, count);
    }
  }
  /// Counts a packet that has been sent along its link.
  HWY_INLINE void take_slot(Word place) { ++packets_.words()[place]; }

  /// Queues the packets that have crossed their links. Departures may then begin.
  void land(Cycle now) {
    credits_.begin_cycle(now);
    unready_.begin_cycle(now);
    const auto [places, ids] = links_.take(now);
    for (std::size_t index = 0; index < ids.size(); ++index) {
      queues_.push(places[index], ids[index]);
    }
  }

  HWY_INLINE Mask is_ready(std::size_t line, Vector heads) const {
    return holds_unready_ ? less(unready_.count(line), packets(line)) : positive(heads);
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
      credits_.advance(line, flag(where));
    }
  }

 private:
  std::size_t slots_;
  bool delays_credits_;
  bool holds_unready_;
  LinkedQueues queues_;
  DelayLine links_;
  CellRow packets_;
  CellRow free_at_;
  InFlight credits_;
  InFlight unready_;
};

/// Takes the heads out of the queues of a level, or does with them what a refusal says.
class Departures {
 public:
  /// `pool` must outlive it.
  Departures(const Scenario& scenario, Direction direction, LanePool& pool, std::size_t most_lines)
      : pool_(&pool),
        transfer_(scenario.network.transfer_cycles()),
        flits_(common_flits(scenario, direction)),
        places_(most_lines),
        ids_(most_lines) {}

  /// Whether a packet can keep a queue or a link busy beyond the cycle that grants it.
  bool linger() const { return flits_ * transfer_ != 1; }
  HWY_INLINE Vector flits(Vector ids) const {
    return flits_ == 0 ? pool_->field(&LanePacket::flits, ids) : splat(flits_);
  }
  /// The cycles that a packet takes to pass any point.
  HWY_INLINE Vector duration(Vector ids) const { return hn::Mul(flits(ids), splat(transfer_)); }
  Word duration(Word id) const {
    return static_cast<Word>(transfer_ * (flits_ == 0 ? (*pool_)[id].flits : flits_));
  }

  HWY_INLINE Mask can_leave(const ListLevel& level, std::size_t line, Vector ids, Cycle now) const {
    return linger() ? hn::And(level.is_ready(line, ids), level.is_free(line, now))
                    : level.is_ready(line, ids);
  }

  HWY_INLINE void settle(ListLevel& level, std::size_t line, Vector heads, Mask granted,
                         Mask refused, Refusal refusal, Cycle now) {
    const Mask leaves = refusal == Refusal::stays ? granted : hn::Or(granted, refused);
    level.queues().pop(line, heads, leaves);
    level.free_slot(line, refusal == Refusal::rotates ? granted : leaves);
    if (linger()) {
      level.occupy(line, hn::Add(splat(now), duration(heads)), granted);
    }
    if (refusal != Refusal::stays && any(refused)) {
      places_.append(places(line), refused);
      ids_.append(heads, refused);
    }
  }

  /// Deals with the heads that `level` has had refused since the last call.
  void flush(ListLevel& level, Refusal refusal, std::vector<Returned>& returned, Total& lost) {
    const auto from = places_.take();
    const auto ids = ids_.take();
    for (std::size_t index = 0; index < ids.size(); ++index) {
      const Word lane = from[index] % lanes;
      if (refusal == Refusal::rotates) {
        level.queues().push(from[index], ids[index]);
        continue;
      }
      if (refusal == Refusal::is_lost) {
        ++lost.lane[lane];
      } else {
        returned.push_back({lane, (*pool_)[ids[index]]});
      }
      pool_->remove(ids[index]);
    }
  }

 private:
  /// The length of all packets, or 0 if they can differ.
  static std::size_t common_flits(const Scenario& scenario, Direction direction) {
    const Traffic& traffic = scenario.traffic;
    const Time& of_reads =
        direction == Direction::requests ? traffic.request_flits : traffic.reply_flits;
    const double mean = scenario.mean_flits(direction);
    const bool is_common =
        mean == 1 || (traffic.writes == 0 && of_reads.kind == Time::Kind::constant);
    return is_common ? static_cast<std::size_t>(mean) : 0;
  }

  LanePool* pool_;
  std::size_t transfer_;
  std::size_t flits_;
  WorkList places_;
  WorkList ids_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
