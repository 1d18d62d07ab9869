#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace crosspoint {

/// A queue in a ring, which takes no memory until it is used. A network has millions, and
/// std::deque spends over 600 bytes on an empty one. Unlike boost::circular_buffer, it wraps round
/// without a branch, which matters in rings of a few slots.
template <class T>
class Fifo {
 public:
  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  T& front() { return ring_[first_]; }
  const T& front() const { return ring_[first_]; }
  T& back() { return ring_[slot(size_ - 1)]; }

  /// Fetches the front into the cache, or else the slot of the next push.
  void prefetch(bool front) const { __builtin_prefetch(ring_.data() + slot(front ? 0 : size_)); }

  /// `item` must not be in this queue.
  T& push(const T& item) { return push() = item; }
  /// Appends a slot with any contents, for the caller to fill.
  T& push() {
    if (size_ == capacity_) [[unlikely]] {
      grow();
    }
    return ring_[slot(size_++)];
  }

  T pop() {
    const T item = front();
    first_ = slot(1);
    --size_;
    return item;
  }

 private:
  std::uint32_t slot(std::uint32_t position) const {
    const std::uint32_t unwrapped = first_ + position;
    return unwrapped - capacity_ * static_cast<std::uint32_t>(unwrapped >= capacity_);
  }

  [[gnu::noinline]] void grow() {
    std::vector<T> larger(size_ + size_ / 4 + 4);
    for (std::uint32_t position = 0; position < size_; ++position) {
      larger[position] = ring_[slot(position)];
    }
    ring_ = std::move(larger);
    capacity_ = static_cast<std::uint32_t>(ring_.size());
    first_ = 0;
  }

  std::vector<T> ring_;
  std::uint32_t capacity_ = 0;
  std::uint32_t first_ = 0;
  std::uint32_t size_ = 0;
};

}  // namespace crosspoint
