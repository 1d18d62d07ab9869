// Queues of any length, for all lanes. Packets stay where their pool has put them, and queues link
// them by their numbers. Vectors find and remove the heads, and scalar loops append to the tails.
#if defined(CROSSPOINT_POOL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_POOL_INL
#undef CROSSPOINT_POOL_INL
#else
#define CROSSPOINT_POOL_INL
#endif

#include <algorithm>
#include <stdexcept>

#include "sim/vector/ports-inl.hpp"
#include "support/fifo.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Numbers its packets from 1, so that 0 can stand for none.
class LanePool {
 public:
  /// The part of a packet that every hop reads, apart from the rest so that it stays in the cache.
  ///
  ///     route:  | priority | outputs of the stages, the last one lowest |
  ///              31      29 28                                         0
  struct Node {
    Word next;
    Word route;
  };
  static constexpr int priority_shift = 29;

  /// Makes room for `count` calls of add().
  void reserve(std::size_t count) {
    if (unused_count_ < count) [[unlikely]] {
      grow(count);
    }
  }

  HWY_INLINE Word add(const LanePacket& packet, Word route = 0) {
    const Word id = unused_[--unused_count_];
    packets_[id] = packet;
    nodes_[id].route = Word{packet.priority} << priority_shift | route;
    return id;
  }
  /// The packet stays readable until the next add().
  HWY_INLINE const LanePacket& remove(Word id) {
    unused_[unused_count_++] = id;
    return packets_[id];
  }

  const LanePacket& operator[](Word id) const { return packets_[id]; }
  Node* nodes() { return nodes_.data(); }

  HWY_INLINE Vector next(Vector ids) const { return gather(&nodes_[0].next, hn::Add(ids, ids)); }
  HWY_INLINE Vector route(Vector ids) const { return gather(&nodes_[0].route, hn::Add(ids, ids)); }
  HWY_INLINE Vector birth(Vector ids) const { return field(&packets_[0].birth, ids); }
  HWY_INLINE Vector service(Vector ids) const { return field(&packets_[0].service, ids); }
  HWY_INLINE Vector flits(Vector ids) const {
    // The two short fields share the word after the service.
    return hn::And(field(&packets_[0].service + 1, ids), splat(0xFFFF));
  }

 private:
  static constexpr std::size_t packet_words = sizeof(LanePacket) / sizeof(Word);
  static_assert(std::endian::native == std::endian::little);

  static HWY_INLINE Vector field(const Word* first, Vector ids) {
    return gather(first, hn::Mul(ids, splat(packet_words)));
  }

  HWY_NOINLINE void grow(std::size_t count) {
    const std::size_t old = packets_.size();
    const std::size_t size = old + old / 4 + count;
    if (size * packet_words > INT32_MAX) {
      throw std::length_error("more packets are queued than the vector engine can number");
    }
    packets_.reserve(size);  // Else it would double.
    packets_.resize(size);
    nodes_.resize(size);
    unused_.resize(size);
    for (std::size_t id = size; id-- > old;) {
      unused_[unused_count_++] = static_cast<Word>(id);
    }
  }

  std::vector<LanePacket> packets_{1};
  std::vector<Node> nodes_{1};
  std::vector<Word> unused_;
  std::size_t unused_count_ = 0;
};

/// A row of queues, each by priority and within a priority in order of arrival.
class LinkedQueues {
 public:
  struct Heads {
    Vector ids;
    Vector priority;
  };

  /// `pool` must outlive it.
  LinkedQueues(LanePool& pool, std::size_t count, std::size_t classes)
      : pool_(&pool),
        count_(count),
        classes_(classes),
        first_(count * classes),
        last_(count * classes) {}

  HWY_INLINE Heads heads(std::size_t queue) const {
    Heads heads{first_[queue].load(), zero()};
    for (std::size_t priority = 1; priority < classes_; ++priority) {
      const Mask none = hn::Eq(heads.ids, zero());
      heads = {hn::IfThenElse(none, first_[priority * count_ + queue].load(), heads.ids),
               plus(heads.priority, none)};
    }
    return heads;
  }

  HWY_INLINE void pop(std::size_t queue, Heads heads, Mask where) {
    const Vector next = pool_->next(heads.ids);
    for (std::size_t priority = 0; priority < classes_; ++priority) {
      first_[priority * count_ + queue].store(
          next, hn::And(where, hn::Eq(heads.priority, splat(priority))));
    }
  }

  HWY_INLINE void push(Word place, Word id) {
    LanePool::Node* const nodes = pool_->nodes();
    const std::size_t list = (nodes[id].route >> LanePool::priority_shift) * count_ * lanes + place;
    Word& first = first_.words()[list];
    Word& last = last_.words()[list];
    // An empty list hangs the packet on node 0, which saves a branch that no CPU could guess.
    const Word is_filled = first != 0 ? ~Word{0} : 0;
    nodes[last & is_filled].next = id;
    first |= id & ~is_filled;
    nodes[id].next = 0;
    last = id;
  }

 private:
  LanePool* pool_;
  std::size_t count_;
  std::size_t classes_;
  CellRow first_;
  CellRow last_;
};

/// Packets of a pool that all take the same time to reach their places.
class DelayLine {
 public:
  struct Batch {
    std::span<const Word> places;
    std::span<const Word> ids;
  };

  /// Up to `most_vectors` of packets enter in one cycle.
  DelayLine(std::size_t delay, std::size_t most_vectors)
      : delay_(static_cast<Word>(delay)),
        most_((most_vectors + 1) * lanes),
        places_(most_),
        ids_(most_) {}

  /// Must come before the cycle's packets are appended.
  void open() {
    if (end_ + most_ > ids_.size()) {
      for (std::vector<Word>* list : {&places_, &ids_}) {
        std::copy(list->data() + begin_, list->data() + end_, list->data());
        list->resize(std::max(list->size(), 2 * (end_ - begin_) + most_));
      }
      end_ -= std::exchange(begin_, 0);
    }
    opened_at_ = end_;
  }

  HWY_INLINE void append(Vector places, Vector ids, Mask chosen) {
    hn::StoreU(compress(places, chosen), lane_tag, places_.data() + end_);
    hn::StoreU(compress(ids, chosen), lane_tag, ids_.data() + end_);
    end_ += hn::CountTrue(lane_tag, chosen);
  }
  HWY_INLINE void append(Word place, Word id) {
    places_[end_] = place;
    ids_[end_++] = id;
  }

  /// Sends off the packets that were appended in the cycle `now`, and gives them.
  Batch close(Word now) {
    if (end_ > opened_at_) {
      batches_.push({now + delay_, end_ - opened_at_});
    }
    return between(opened_at_, end_);
  }

  /// Takes out the packets that are due. They stay valid until the next open().
  Batch take(Word now) {
    const std::size_t first = begin_;
    begin_ += !batches_.empty() && batches_.front().due == now ? batches_.pop().size : 0;
    return between(first, begin_);
  }

 private:
  struct Sent {
    Word due;
    std::size_t size;
  };

  Batch between(std::size_t first, std::size_t end) const {
    return {{places_.data() + first, end - first}, {ids_.data() + first, end - first}};
  }

  Word delay_;
  std::size_t most_;
  std::vector<Word> places_;
  std::vector<Word> ids_;
  std::size_t begin_ = 0;
  std::size_t opened_at_ = 0;
  std::size_t end_ = 0;
  Fifo<Sent> batches_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
