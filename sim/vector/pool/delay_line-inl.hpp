// Packets that are on a link or in a pipeline, where nothing happens to them until they are due.
#if defined(CROSSPOINT_DELAY_LINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_DELAY_LINE_INL
#undef CROSSPOINT_DELAY_LINE_INL
#else
#define CROSSPOINT_DELAY_LINE_INL
#endif

#include <algorithm>
#include <utility>

#include "sim/vector/pool/linked_queues-inl.hpp"
#include "support/fifo.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Single packets that all take the same time to reach their places.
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

/// The same for whole vectors of packets, each bound for one queue. They are written and read in
/// order, so the cache can fetch them ahead however long the delay is.
class ConvoyLine {
 public:
  explicit ConvoyLine(std::size_t delay) : delay_(static_cast<Word>(delay)) {}

  /// Takes the arguments of LinkedQueues::push().
  HWY_INLINE void send(std::size_t queue, LinkedQueues::Heads first, Vector second, Word now) {
    if (any(positive(first.ids))) {
      Convoy& convoy = convoys_.push();
      convoy.first.store(first.ids);
      convoy.route.store(first.routes);
      convoy.second.store(second);
      goals_.push({static_cast<Word>(queue), now + delay_});
    }
  }

  /// Appends the packets that are due to their `queues`.
  void land(LinkedQueues& queues, Word now) {
    while (!goals_.empty() && goals_.front().due == now) {
      const auto& [first, route, second] = convoys_.front();
      queues.push(goals_.pop().queue, {first.load(), route.load()}, second.load());
      convoys_.pop();
    }
    queues.link();
  }

 private:
  struct Convoy {
    Cell first;
    Cell route;  ///< Of the first packet.
    Cell second;
  };

  struct Goal {
    Word queue;
    Word due;
  };

  Word delay_;
  Fifo<Convoy> convoys_;
  Fifo<Goal> goals_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
