// Queues of any length, as lists of the packets in a LanePool.
#if defined(CROSSPOINT_LINKED_QUEUES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_LINKED_QUEUES_INL
#undef CROSSPOINT_LINKED_QUEUES_INL
#else
#define CROSSPOINT_LINKED_QUEUES_INL
#endif

#include "sim/vector/pool/pool-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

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

  std::size_t classes() const { return classes_; }

  HWY_INLINE Heads heads(std::size_t queue) const { return heads(queue, classes_); }
  /// A caller that knows the `classes` as a constant saves the loop over them.
  HWY_INLINE Heads heads(std::size_t queue, std::size_t classes) const {
    Heads heads{lists_[queue].first.load(), lists_[queue].route.load()};
    for (std::size_t priority = 1; priority < classes; ++priority) {
      const List& list = lists_[priority * count_ + queue];
      const Mask found = positive(heads.ids);
      heads = {hn::IfThenElse(found, heads.ids, list.first.load()),
               hn::IfThenElse(found, heads.routes, list.route.load())};
    }
    return heads;
  }

  /// move_up() must follow before the queue is used again, or the packet is linked into another.
  HWY_INLINE void pop(std::size_t queue, Vector ids, Mask where) {
    pop(queue, ids, where, classes_);
  }
  HWY_INLINE void pop(std::size_t queue, Vector ids, Mask where, std::size_t classes) {
    for (std::size_t priority = 0; priority < classes; ++priority) {
      const std::size_t index = priority * count_ + queue;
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

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
