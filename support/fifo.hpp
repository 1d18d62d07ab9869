#pragma once

#include <boost/circular_buffer.hpp>

namespace crosspoint {

/// A queue that takes no memory until it is used. A network has millions, and std::deque spends
/// over 600 bytes on an empty one.
template <class T>
class Fifo {
 public:
  bool empty() const { return items_.empty(); }
  std::size_t size() const { return items_.size(); }
  T& front() { return items_.front(); }
  const T& front() const { return items_.front(); }
  T& back() { return items_.back(); }

  /// Fetches into the cache the first item if `front` is set, or else the place where the next push
  /// usually goes.
  void prefetch(bool front) const {
    const auto [first, length] = items_.array_one();
    __builtin_prefetch(front ? first : first + length);
  }

  void push(T item) {
    if (items_.full()) {
      items_.set_capacity(items_.size() + items_.size() / 4 + 4);
    }
    items_.push_back(item);
  }

  /// Moves the last item forward, past those before it that satisfy `yields`.
  void let_last_overtake(auto yields) {
    for (std::size_t i = items_.size() - 1; i > 0 && yields(items_[i - 1]); --i) {
      std::swap(items_[i - 1], items_[i]);
    }
  }

  T pop() {
    const T item = items_.front();
    items_.pop_front();
    return item;
  }

 private:
  boost::circular_buffer<T> items_;
};

}  // namespace crosspoint
