// The requests that wait behind the head of each processor's queue, in every lane.
//
// The first of them lie in a small ring, whose places are worked out in vectors, so that the scalar
// loops which move them have no branch. Any more wait in a RequestQueue, and move up one by one.
#if defined(CROSSPOINT_BACKLOGS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_BACKLOGS_INL
#undef CROSSPOINT_BACKLOGS_INL
#else
#define CROSSPOINT_BACKLOGS_INL
#endif

#include <algorithm>
#include <bit>

#include "sim/vector/ports-inl.hpp"
#include "sim/vector/terminals/requests-inl.hpp"
#include "sim/workload/request_queue.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class Backlogs {
 public:
  /// `redrawn` says that no request is lost, so that a long queue need not store them all.
  Backlogs(std::size_t processors, bool redrawn)
      : redrawn_(redrawn),
        ring_bits_(std::clamp(17 - static_cast<int>(std::bit_width(processors)), 2, 6)),
        ring_size_(Word{1} << ring_bits_),
        rings_(processors * lanes * ring_size_),
        beyond_(processors * lanes),
        fronts_(processors),
        lengths_(processors),
        modules_(processors),
        joining_(processors),
        joining_beyond_(processors),
        leaving_(processors),
        refilled_(processors) {}

  HWY_INLINE Vector length(std::size_t processor) const { return lengths_[processor].load(); }
  Word length_at(std::size_t place) const { return lengths_.words()[place]; }

  void push(std::size_t place, Request request) {
    if (const Word length = lengths_.words()[place]++; length < ring_size_) {
      rings_[place << ring_bits_ | ((fronts_.words()[place] + length) & (ring_size_ - 1))] =
          request;
    } else {
      beyond_[place].push(request);
    }
  }

  /// Notes where a new request `joins` and where the first `leaves`, for move() to carry out.
  HWY_INLINE void plan(std::size_t processor, Mask joins, Vector module, Mask leaves) {
    const Vector front = fronts_[processor].load();
    const Vector before = length(processor);
    const Vector longest = plus(before, joins);
    const Vector after = minus(longest, leaves);
    const Vector ring = hn::ShiftLeftSame(places(processor), ring_bits_);
    const Vector last = splat(ring_size_ - 1);
    const Mask overflows = less(splat(ring_size_), longest);

    modules_[processor].store(module);
    lengths_[processor].store(after);
    // An empty ring starts again at its first place, which stays in the cache.
    fronts_[processor].store(
        hn::IfThenElseZero(positive(after), hn::And(plus(front, leaves), last)));
    joining_.append(hn::Or(ring, hn::And(hn::Add(front, before), last)),
                    hn::AndNot(overflows, joins));
    leaving_.append(hn::Or(ring, front), leaves);
    if (any(overflows)) {
      joining_beyond_.append(places(processor), hn::And(overflows, joins));
      refilled_.append(hn::Or(ring, front), hn::And(overflows, leaves));
    }
  }

  /// Appends the requests that are born `now`, and makes those that leave the new `heads`.
  void move(Cycle now, Port* heads, const RequestDrawer& requests) {
    const int bits = ring_bits_;
    const Word* const modules = modules_.words();
    Request* const rings = rings_.data();
    for (const Word slot : joining_.take()) {
      rings[slot] = Request::to(modules[slot >> bits], now);
    }
    for (const Word slot : leaving_.take()) {
      const Word place = slot >> bits;
      heads[place / lanes].module.lane[place % lanes] = rings[slot].module;
      heads[place / lanes].birth.lane[place % lanes] = rings[slot].birth;
    }
    join_beyond(now);
    refill(requests);
  }

 private:
  // The long queues' entries are all over the memory, so each is fetched a few turns ahead.
  static Word ahead(std::span<const Word> list, std::size_t turn) {
    return list[std::min(turn + 8, list.size() - 1)];
  }

  void join_beyond(Cycle now) {
    const std::span<const Word> joining = joining_beyond_.take();
    for (std::size_t turn = 0; turn < joining.size(); ++turn) {
      beyond_[ahead(joining, turn)].prefetch_back();
      const Request request = Request::to(modules_.words()[joining[turn]], now);
      if (redrawn_) {
        beyond_[joining[turn]].push_next(request);
      } else {
        beyond_[joining[turn]].push(request);
      }
    }
  }

  void refill(const RequestDrawer& requests) {
    const std::span<const Word> slots = refilled_.take();
    for (std::size_t turn = 0; turn < slots.size(); ++turn) {
      beyond_[ahead(slots, turn) >> ring_bits_].prefetch_front();
      const Word place = slots[turn] >> ring_bits_;
      rings_[slots[turn]] = beyond_[place].pop(requests.source(place / lanes, place % lanes));
    }
  }

  bool redrawn_;
  int ring_bits_;
  Word ring_size_;
  std::vector<Request> rings_;
  std::vector<RequestQueue> beyond_;
  CellRow fronts_;
  CellRow lengths_;

  // This cycle's plan.
  CellRow modules_;
  WorkList joining_;
  WorkList joining_beyond_;
  WorkList leaving_;
  WorkList refilled_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
