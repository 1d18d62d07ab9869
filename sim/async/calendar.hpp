#pragma once

#include <algorithm>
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
/// The rule for ties: at one instant services end first, then transfers, and then requests are
/// issued or come back. Events of one rank happen in random order, so that no processor gains by
/// its number.
class Calendar {
 public:
  enum class Rank : std::uint8_t { service_end, transfer_end, issue, retry };

  struct Event {
    Rank rank;
    std::uint32_t subject;
  };

  /// `pace` is about the number of requests that the system makes in a unit of time.
  Calendar(const RandomStream& ties, double pace)
      : lot_(std::uint64_t{ties.key()[0]} << 32U | ties.key()[1]), pace_(pace) {}

  double now() const { return now_; }

  void schedule(double delay, Rank rank, std::uint32_t subject) {
    // Knuth's linear congruence; its high bits are good enough to order a few ties.
    lot_ = lot_ * 6364136223846793005U + 1442695040888963407U;
    const auto kind = static_cast<std::uint64_t>(rank);
    const std::uint64_t order =
        std::min<std::uint64_t>(kind, 2) << 62U | lot_ >> 36U << 34U | kind << 32U | subject;
    const Key key = Key{std::bit_cast<std::uint64_t>(now_ + delay)} << 64U | order;
    if (top_is_spent_) {
      top_is_spent_ = false;
      sink(key);
    } else {
      rise(key);
    }
  }

  /// Calls `handle` for every event before `end`, in order, and then moves the time there.
  /// Throws std::runtime_error if they come so thick that the run would never end.
  void run_until(double end, auto handle) {
    const Key limit = Key{std::bit_cast<std::uint64_t>(end)} << 64U;
    const auto most = static_cast<std::uint64_t>(std::min(most_events(pace_ * end), 1e18));
    while (heap_[0] < limit) {
      if (++events_ > most) {
        throw std::runtime_error(too_many_events);
      }
      if (constexpr std::uint64_t events_per_check = 4096; events_ % events_per_check == 0) {
        throw_if_cancelled();
      }
      const Key key = heap_[0];
      now_ = std::bit_cast<double>(static_cast<std::uint64_t>(key >> 64U));
      // Most events schedule another, which then takes this one's place in a single pass.
      top_is_spent_ = true;
      handle(Event{static_cast<Rank>(key >> 32U & 3U), static_cast<std::uint32_t>(key)});
      if (top_is_spent_) {
        top_is_spent_ = false;
        const Key last = std::exchange(heap_[--size_], never);
        sink(size_ == 0 ? never : last);
      }
    }
    now_ = end;
  }

 private:
  /// The time, the rank, a lot and the subject, which compare as one number: the bits of doubles
  /// that are not negative are in their order.
  __extension__ using Key = unsigned __int128;
  static constexpr Key never = ~Key{0};
  static constexpr std::size_t ways = 4;

  void rise(Key key) {
    std::size_t hole = size_++;
    if (size_ + ways > heap_.size()) {
      heap_.resize(2 * (size_ + ways), never);
    }
    for (; hole > 0 && key < heap_[(hole - 1) / ways]; hole = (hole - 1) / ways) {
      heap_[hole] = heap_[(hole - 1) / ways];
    }
    heap_[hole] = key;
  }

  void sink(Key key) {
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
  std::uint64_t lot_;
  double pace_;
  std::uint64_t events_ = 0;
};

}  // namespace crosspoint
