#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include "sim/random/random.hpp"
#include "sim/ticks.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {

/// The events to come, as a four-way heap.
///
/// The rule for ties: at one instant services and latencies end first, then transfers, and then
/// requests are issued or come back. Events of one such rank happen in random order, so that no
/// processor gains by its number.
class Calendar {
 public:
  enum class Kind : std::uint8_t { service_end, latency_end, transfer_end, issue, retry };

  struct Entry {
    Kind kind;
    std::uint32_t subject;  ///< The number of the processor, module, link or job that it concerns.
  };

  /// `pace` is about the number of requests that the system makes in a unit of time.
  Calendar(const RandomStream& ties, double pace)
      : random_(std::uint64_t{ties.key()[0]} << 32U | ties.key()[1]), pace_(pace) {}

  double now() const { return now_; }

  void schedule(double delay, Kind kind, std::uint32_t subject) {
    // Knuth's linear congruence; its high bits are good enough to order a few ties.
    random_ = random_ * 6364136223846793005U + 1442695040888963407U;
    const std::uint64_t rank = ranks[static_cast<std::size_t>(kind)];
    const std::uint64_t tie_break = random_ >> (64 - (rank_at - tie_break_at));
    const Key key = key_at(now_ + delay) | (rank << rank_at | tie_break << tie_break_at |
                                            static_cast<std::uint64_t>(kind) << kind_at | subject);
    if (top_is_spent_) {
      top_is_spent_ = false;
      sift_down(key);
    } else {
      sift_up(key);
    }
  }

  /// Calls `handle` for every event before `end`, in order, and then moves the time there.
  /// Throws std::runtime_error if events are so dense that the run would never end.
  void run_until(double end, auto handle) {
    const Key limit = key_at(end);
    const auto most = static_cast<std::uint64_t>(std::min(most_events(pace_ * end), 1e18));
    while (heap_[0] < limit) {
      if (++events_ > most) {
        throw std::runtime_error(too_many_events);
      }
      if (constexpr std::uint64_t events_per_check = 4096; events_ % events_per_check == 0) {
        throw_if_cancelled();
      }
      const Key key = heap_[0];
      now_ = std::bit_cast<double>(static_cast<std::uint64_t>(key >> time_at));
      // Most events schedule another, which then takes this one's place in a single pass.
      top_is_spent_ = true;
      handle(Entry{static_cast<Kind>(key >> kind_at & 7U),
                   static_cast<std::uint32_t>(key) & ((1U << kind_at) - 1)});
      if (top_is_spent_) {
        top_is_spent_ = false;
        const Key last = std::exchange(heap_[--size_], never);
        sift_down(size_ == 0 ? never : last);
      }
    }
    now_ = end;
  }

 private:
  /// An event as one number, whose order is that in which events happen. The bits of doubles that
  /// are not negative compare as the doubles do.
  ///
  ///     127          64 63  62 61       34 33  31 30        0
  ///     |     time     | rank | tie-break | kind |  subject  |
  __extension__ using Key = unsigned __int128;
  static constexpr unsigned time_at = 64;
  static constexpr unsigned rank_at = 62;
  static constexpr unsigned tie_break_at = 34;
  static constexpr unsigned kind_at = 31;
  static constexpr std::array<std::uint64_t, 5> ranks{0, 0, 1, 2, 2};  ///< Of each kind.
  static constexpr Key never = ~Key{0};
  static constexpr std::size_t ways = 4;

  static Key key_at(double time) { return Key{std::bit_cast<std::uint64_t>(time)} << time_at; }

  void sift_up(Key key) {
    std::size_t hole = size_++;
    if (size_ + ways > heap_.size()) {
      heap_.resize(2 * (size_ + ways), never);
    }
    for (; hole > 0 && key < heap_[(hole - 1) / ways]; hole = (hole - 1) / ways) {
      heap_[hole] = heap_[(hole - 1) / ways];
    }
    heap_[hole] = key;
  }

  void sift_down(Key key) {
    std::size_t hole = 0;
    for (std::size_t first = 1; first < size_; first = ways * hole + 1) {
      // Padding with `never` lets all four children be compared without a branch.
      const std::size_t left = first + static_cast<std::size_t>(heap_[first + 1] < heap_[first]);
      const std::size_t right =
          first + 2 + static_cast<std::size_t>(heap_[first + 3] < heap_[first + 2]);
      const std::size_t least =
          left + (right - left) * static_cast<std::size_t>(heap_[right] < heap_[left]);
      if (key < heap_[least]) {
        break;
      }
      heap_[hole] = heap_[least];
      hole = least;
    }
    heap_[hole] = key;
  }

  std::vector<Key> heap_{never};
  std::size_t size_ = 0;
  bool top_is_spent_ = false;
  double now_ = 0;
  std::uint64_t random_;
  double pace_;
  std::uint64_t events_ = 0;
};

}  // namespace crosspoint
