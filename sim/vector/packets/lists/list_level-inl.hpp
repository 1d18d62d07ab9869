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

class ListLevel {
 public:
  /// Up to `senders` packets are sent to it in a cycle. `pool` must outlive it.
  ListLevel(LanePool& pool, std::size_t lines, std::size_t senders, QueueRules rules,
            std::size_t classes)
      : rules_(rules),
        counts_credits_(rules.slots != unbounded && rules.credit_delay > 0),
        history_words_(counts_credits_ && rules.credit_delay > 1 ? rules.credit_delay / 32 + 1 : 0),
        queues_(pool, lines, classes),
        links_(rules.link_delay, senders),
        packets_(lines),
        free_at_(lines),
        freed_(lines),
        returning_(history_words_ > 0 ? lines : 0),
        histories_(history_words_ * lines) {}

  LinkedQueues& queues() { return queues_; }
  /// The packets on their way, for the column upstream to append to.
  DelayLine& links() { return links_; }

  /// Those on their way included.
  HWY_INLINE Vector packets(std::size_t line) const { return packets_[line].load(); }
  HWY_INLINE void take_slot(Word place) { ++packets_.words()[place]; }

  /// Queues the packets that have crossed their links.
  void land(Cycle now) {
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

  /// Says in which lanes a slot becomes free. Each line must be told once in every cycle.
  HWY_INLINE void free_slot(std::size_t line, Mask where) {
    packets_[line].store(minus(packets(line), where));
    freed_[line].store(flag(where));
  }

  /// The credits that the column upstream holds. It must ask once in every cycle.
  HWY_INLINE Vector credits(std::size_t line, Cycle now) {
    const Vector free =
        hn::Sub(splat(std::min<std::size_t>(rules_.slots, INT32_MAX)), packets(line));
    if (!counts_credits_) {
      return free;
    }
    return hn::Sub(free,
                   history_words_ == 0 ? freed_[line].load() : credits_on_their_way(line, now));
  }

 private:
  /// A line's history is a ring with a bit for each cycle, which is set if that freed a slot.
  HWY_INLINE Vector credits_on_their_way(std::size_t line, Cycle now) {
    const std::size_t bits = 32 * history_words_;
    const std::size_t newest = now % bits;
    const std::size_t oldest = (newest + bits - rules_.credit_delay) % bits;
    const auto word_of = [&](std::size_t bit)
                             HWY_ATTR { return histories_[line * history_words_ + bit / 32]; };
    const Vector freed = freed_[line].load();
    word_of(newest).store(hn::Or(hn::AndNot(splat(Word{1} << newest % 32), word_of(newest).load()),
                                 hn::ShiftLeftSame(freed, static_cast<int>(newest % 32))));
    const Mask arrives = hn::TestBit(word_of(oldest).load(), splat(Word{1} << oldest % 32));
    returning_[line].store(minus(hn::Add(returning_[line].load(), freed), arrives));
    return returning_[line].load();
  }

  QueueRules rules_;
  bool counts_credits_;
  std::size_t history_words_;
  LinkedQueues queues_;
  DelayLine links_;
  CellRow packets_;
  CellRow free_at_;
  CellRow freed_;
  CellRow returning_;
  CellRow histories_;
};

/// Takes the heads out of the queues of a level, or does with them what a refusal says.
class Departures {
 public:
  /// A flit takes `transfer` cycles to leave. `pool` must outlive it.
  Departures(LanePool& pool, std::size_t most_lines, std::size_t transfer, bool has_flits)
      : pool_(&pool),
        transfer_(transfer),
        has_flits_(has_flits),
        places_(most_lines),
        ids_(most_lines) {}

  /// Whether a packet can keep a queue or a link busy beyond the cycle that grants it.
  bool linger() const { return has_flits_ || transfer_ > 1; }
  Word duration(Word id) const { return static_cast<Word>(transfer_ * (*pool_)[id].flits); }
  HWY_INLINE Vector duration(Vector ids) const {
    return has_flits_ ? hn::Mul(pool_->flits(ids), splat(transfer_)) : splat(transfer_);
  }

  HWY_INLINE Mask can_leave(const ListLevel& level, std::size_t line, Vector ids, Cycle now) const {
    return linger() ? hn::And(positive(ids), level.is_free(line, now)) : positive(ids);
  }

  HWY_INLINE void settle(ListLevel& level, std::size_t line, LinkedQueues::Heads heads,
                         Mask granted, Mask refused, Refusal refusal, Cycle now) {
    const Mask leaves = refusal == Refusal::stays ? granted : hn::Or(granted, refused);
    level.queues().pop(line, heads, leaves);
    level.free_slot(line, refusal == Refusal::rotates ? granted : leaves);
    if (linger()) {
      level.occupy(line, hn::Add(splat(now), duration(heads.ids)), granted);
    }
    if (refusal != Refusal::stays && any(refused)) {
      places_.append(places(line), refused);
      ids_.append(heads.ids, refused);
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
      } else if (const LanePacket& packet = pool_->remove(ids[index]);
                 refusal == Refusal::is_lost) {
        ++lost.lane[lane];
      } else {
        returned.push_back({lane, packet});
      }
    }
  }

 private:
  LanePool* pool_;
  std::size_t transfer_;
  bool has_flits_;
  WorkList places_;
  WorkList ids_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
