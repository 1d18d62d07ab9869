// A priority queue for events, whose keys begin with their times.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/bit_set.hpp"

namespace crosspoint {

__extension__ using EventKey = unsigned __int128;
inline constexpr EventKey no_event = ~EventKey{0};

/// A four-way heap.
class EventHeap {
 public:
  /// `no_event` if it is empty.
  EventKey top() const { return heap_[0]; }

  [[gnu::noinline]] void push(EventKey key) {
    std::size_t hole = size_++;
    if (size_ + ways > heap_.size()) {
      heap_.resize(2 * (size_ + ways), no_event);
    }
    for (; hole > 0 && key < heap_[(hole - 1) / ways]; hole = (hole - 1) / ways) {
      heap_[hole] = heap_[(hole - 1) / ways];
    }
    heap_[hole] = key;
  }

  [[gnu::noinline]] void pop() {
    const EventKey last = std::exchange(heap_[--size_], no_event);
    std::size_t hole = 0;
    for (std::size_t first = 1; first < size_; first = ways * hole + 1) {
      // Padding with `no_event` lets all four children be compared without a branch.
      const std::size_t left = first + static_cast<std::size_t>(heap_[first + 1] < heap_[first]);
      const std::size_t right =
          first + 2 + static_cast<std::size_t>(heap_[first + 3] < heap_[first + 2]);
      const std::size_t least =
          left + (right - left) * static_cast<std::size_t>(heap_[right] < heap_[left]);
      if (last < heap_[least]) {
        break;
      }
      heap_[hole] = heap_[least];
      hole = least;
    }
    heap_[hole] = size_ == 0 ? no_event : last;
  }

 private:
  static constexpr std::size_t ways = 4;

  std::vector<EventKey> heap_{no_event};
  std::size_t size_ = 0;
};

/// A timing wheel (Varghese and Lauck 1987): a ring of slots that each stand for a short stretch of
/// the near future, and hold one event at most. It needs no comparisons.
class EventWheel {
 public:
  /// It has about so many `slots`, of which `slots_per_time` pass in a unit of time.
  EventWheel(std::size_t slots, double slots_per_time)
      : slots_per_time_(slots_per_time),
        keys_(std::bit_ceil(std::max(slots, word_bits))),
        taken_(keys_.size() / word_bits) {}

  /// `no_event` if it is empty.
  EventKey top() const { return size_ == 0 ? no_event : keys_[place_of(first_)]; }

  /// Takes an event at `time`, unless that is too long after `now` or its slot is taken.
  bool try_push(EventKey key, double time, double now) {
    const double position = time * slots_per_time_;
    // One slot stays free, since the times are rounded down.
    const double horizon =
        std::min(now * slots_per_time_ + static_cast<double>(keys_.size() - 2), last_exact);
    if (!(position < horizon)) {
      return false;
    }
    const auto slot = static_cast<std::uint64_t>(static_cast<std::int64_t>(position));
    std::uint64_t& word = taken_[place_of(slot) / word_bits];
    if ((word & bit_of(slot)) != 0) {
      return false;
    }
    word |= bit_of(slot);
    keys_[place_of(slot)] = key;
    first_ = std::min(first_, slot);
    ++size_;
    return true;
  }

  void pop() {
    taken_[place_of(first_) / word_bits] &= ~bit_of(first_);
    if (--size_ == 0) {
      first_ = UINT64_MAX;
      return;
    }
    std::uint64_t later = taken_[place_of(first_) / word_bits] >> first_ % word_bits;
    while (later == 0) {
      first_ += word_bits - first_ % word_bits;
      later = taken_[place_of(first_) / word_bits];
    }
    first_ += std::countr_zero(later);
    __builtin_prefetch(&keys_[place_of(first_ + slots_ahead)]);
  }

 private:
  static constexpr std::size_t word_bits = 64;
  static constexpr std::size_t slots_ahead = 32;  ///< How far ahead slots are prefetched.
  static constexpr double last_exact = 0x1p52;    ///< Up to here a double tells all slots apart.

  std::size_t place_of(std::uint64_t slot) const { return slot & (keys_.size() - 1); }

  double slots_per_time_;
  std::vector<EventKey> keys_;
  std::vector<std::uint64_t> taken_;  ///< A bit for each slot.
  std::uint64_t first_ = UINT64_MAX;  ///< Slots are counted from the time 0.
  std::size_t size_ = 0;
};

}  // namespace crosspoint
