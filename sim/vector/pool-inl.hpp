// Queues of any length, for all lanes. Packets stay where their pool has put them, and queues link
// them by their numbers.
#if defined(CROSSPOINT_POOL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_POOL_INL
#undef CROSSPOINT_POOL_INL
#else
#define CROSSPOINT_POOL_INL
#endif

#include <algorithm>
#include <stdexcept>

#include "sim/clocked/switches/refusal.hpp"
#include "sim/vector/ports-inl.hpp"
#include "support/fifo.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Numbers its packets from 1, so that 0 can stand for none.
class LanePool {
 public:
  /// The part of a packet that queues read, apart from the rest so that it stays in the cache.
  ///
  ///     route:  | priority | outputs of the stages, the last one lowest |
  ///              31      29 28                                         0
  struct Node {
    Word next;  ///< Means nothing in the last packet of a queue.
    Word route;
  };
  static constexpr int priority_shift = 29;

  explicit LanePool(const Scenario& scenario)
      : in_use_(scenario),
        keeps_all_(in_use_.processor || in_use_.module || in_use_.priority || in_use_.service ||
                   refusal_at_sender(scenario, Direction::requests) == Refusal::returns_to_sender) {
  }

  /// Makes room for `count` calls of add().
  void reserve(std::size_t count) {
    if (unused_count_ < count) [[unlikely]] {
      grow(count);
    }
  }

  HWY_INLINE Word add(const Port& port, std::size_t lane, Word route) {
    const Word id = new_packet(route);
    LanePacket& packet = packets_[id];
    packet.birth = port.birth.lane[lane];
    packet.entered = port.entered.lane[lane];
    if (keeps_all_) {
      packet.processor = port.processor.lane[lane];
      packet.module = port.module.lane[lane];
      packet.service = port.service.lane[lane];
      packet.flits = port.flits.lane[lane];
      packet.priority = port.priority.lane[lane];
    }
    return id;
  }
  Word add(const LanePacket& packet) {
    const Word id = new_packet(packet.priority << priority_shift);
    packets_[id] = packet;
    return id;
  }

  // A packet stays readable until the next add().
  HWY_INLINE void remove(Word id) { unused_[unused_count_++] = id; }
  HWY_INLINE void remove(Vector ids, Mask chosen) {
    store_words(compress(ids, chosen), unused_.data() + unused_count_);
    unused_count_ += hn::CountTrue(lane_tag, chosen);
  }

  const LanePacket& operator[](Word id) const { return packets_[id]; }
  Node* nodes() { return nodes_.data(); }

  HWY_INLINE Vector field(Word LanePacket::*member, Vector ids) const {
    return gather(&(packets_[0].*member), hn::Mul(ids, splat(packet_words)));
  }

  /// Shows the packets `ids` at a port.
  HWY_INLINE void show(Vector ids, Port& port) const {
    port.present.store(flag(positive(ids)));
    port.birth.store(field(&LanePacket::birth, ids));
    port.entered.store(field(&LanePacket::entered, ids));
    if (in_use_.processor) {
      port.processor.store(field(&LanePacket::processor, ids));
    }
    if (in_use_.module) {
      port.module.store(field(&LanePacket::module, ids));
    }
    if (in_use_.priority) {
      port.priority.store(field(&LanePacket::priority, ids));
    }
    if (in_use_.service) {
      port.service.store(field(&LanePacket::service, ids));
    }
  }

 private:
  static constexpr std::size_t packet_words = sizeof(LanePacket) / sizeof(Word);

  HWY_INLINE Word new_packet(Word route) {
    const Word id = unused_[--unused_count_];
    nodes_[id].route = route;
    return id;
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
    unused_.resize(size + lanes);
    for (std::size_t id = size; id-- > old;) {
      unused_[unused_count_++] = static_cast<Word>(id);
    }
  }

  FieldsInUse in_use_;
  bool keeps_all_;  ///< If not, nobody reads more of a packet than its two times.
  std::vector<LanePacket> packets_{1};
  std::vector<Node> nodes_{1};
  std::vector<Word> unused_ = std::vector<Word>(lanes);  ///< With room for a vector to overhang.
  std::size_t unused_count_ = 0;
};

/// A row of queues, each by priority and within a priority in order of arrival. Vectors reach the
/// two ends of a queue. What lies between is left to short scalar loops, once for the whole row.
class LinkedQueues {
 public:
  struct Heads {
    Vector ids;  ///< 0 where the queue is empty.
    Vector routes;
  };

  /// `pool` must outlive it. Up to `most_vectors` are pushed between two calls of link().
  LinkedQueues(LanePool& pool, std::size_t count, std::size_t classes, std::size_t most_vectors = 0)
      : pool_(&pool),
        count_(count),
        classes_(classes),
        lists_(count * classes),
        chains_(most_vectors),
        to_link_(most_vectors),
        popped_(count) {}

  HWY_INLINE Heads heads(std::size_t queue) const {
    Heads heads{lists_[queue].first.load(), lists_[queue].route.load()};
    for (std::size_t priority = 1; priority < classes_; ++priority) {
      const List& list = lists_[priority * count_ + queue];
      const Mask found = positive(heads.ids);
      heads = {hn::IfThenElse(found, heads.ids, list.first.load()),
               hn::IfThenElse(found, heads.routes, list.route.load())};
    }
    return heads;
  }

  /// move_up() must follow before the queue is used again, or the packet is linked into another.
  HWY_INLINE void pop(std::size_t queue, Vector ids, Mask where) {
    for (std::size_t index = queue; index < classes_ * count_; index += count_) {
      List& list = lists_[index];
      const Mask leaves = hn::And(where, hn::Eq(ids, list.first.load()));
      const Mask is_last = hn::Eq(ids, list.last.load());
      list.first.store(zero(), hn::And(is_last, leaves));
      popped_.append(places(index), hn::AndNot(is_last, leaves));
    }
  }
  void move_up() {
    const LanePool::Node* const nodes = pool_->nodes();
    for (const Word place : popped_.take()) {
      List& list = lists_[place / lanes];
      const Word next = nodes[list.first.lane[place % lanes]].next;
      list.first.lane[place % lanes] = next;
      list.route.lane[place % lanes] = nodes[next].route;
    }
  }

  /// For queues of one class: puts `packets` in the place of all that the queue holds.
  HWY_INLINE void replace(std::size_t queue, Heads packets) {
    List& list = lists_[queue];
    list.first.store(packets.ids);
    list.route.store(packets.routes);
    list.last.store(packets.ids);
  }

  /// Appends one or two packets of the highest class in each lane that has a `first`. link() must
  /// follow before a pop().
  HWY_INLINE void push(std::size_t queue, Heads first, Vector second) {
    List& list = lists_[queue];
    const Mask is_filled = positive(list.first.load());
    const Mask enters = positive(first.ids);
    Chain& chain = chains_[chain_count_];
    chain.tail.store(hn::IfThenElseZero(is_filled, list.last.load()));
    chain.first.store(first.ids);
    chain.second.store(second);
    to_link_.append(places(chain_count_++), hn::Or(hn::And(is_filled, enters), positive(second)));
    list.first.store(first.ids, hn::Not(is_filled));
    list.route.store(first.routes, hn::Not(is_filled));
    list.last.store(hn::IfThenElse(positive(second), second, first.ids), enters);
  }
  void link() {
    LanePool::Node* const nodes = pool_->nodes();
    for (const Word place : to_link_.take()) {
      const auto& [tail, first, second] = chains_[place / lanes];
      nodes[tail.lane[place % lanes]].next = first.lane[place % lanes];
      nodes[first.lane[place % lanes]].next = second.lane[place % lanes];
    }
    chain_count_ = 0;
  }

  HWY_INLINE void push(Word place, Word id) {
    LanePool::Node* const nodes = pool_->nodes();
    const Word route = nodes[id].route;
    List& list = lists_[(route >> LanePool::priority_shift) * count_ + place / lanes];
    const std::size_t lane = place % lanes;
    // An empty list hangs the packet on node 0, which saves a branch that no CPU could guess.
    const Word is_filled = list.first.lane[lane] != 0 ? ~Word{0} : 0;
    nodes[list.last.lane[lane] & is_filled].next = id;
    list.first.lane[lane] |= id & ~is_filled;
    list.route.lane[lane] = (list.route.lane[lane] & is_filled) | (route & ~is_filled);
    list.last.lane[lane] = id;
  }

 private:
  struct List {
    Cell first;
    Cell route;  ///< Of the first packet.
    Cell last;
  };

  /// Packets that have yet to be linked in this order. Any that is missing is node 0.
  struct Chain {
    Cell tail;
    Cell first;
    Cell second;
  };

  LanePool* pool_;
  std::size_t count_;
  std::size_t classes_;
  std::vector<List> lists_;
  std::vector<Chain> chains_;
  std::size_t chain_count_ = 0;
  WorkList to_link_;
  WorkList popped_;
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
    store_words(compress(places, chosen), places_.data() + end_);
    store_words(compress(ids, chosen), ids_.data() + end_);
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
