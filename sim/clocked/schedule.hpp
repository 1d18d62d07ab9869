#pragma once

#include <bit>
#include <span>
#include <vector>

#include "sim/random/random.hpp"

namespace crosspoint {

/// Things on their way, by the cycle in which they are due. It is a ring of lists, which grows to
/// the longest delay that it meets.
template <class T>
class Schedule {
 public:
  /// `due` must be later than the last cycle that take_due() was given.
  void add(Cycle due, const T& item) { list_for(due).push_back(item); }
  void add_all(Cycle due, std::span<const T> items) {
    std::vector<T>& list = list_for(due);
    list.insert(list.end(), items.begin(), items.end());
  }

  /// Calls `visit` with all that is due up to `now`, in order. A replay skips idle cycles, so that
  /// can be more than one cycle's. `visit` must add nothing.
  void take_due(Cycle now, auto visit) {
    const Cycle cycles = std::min(now + 1 - next_, mask_ + 1);
    for (Cycle ahead = 0; ahead < cycles; ++ahead) {
      std::vector<T>& due = ring_[(next_ + ahead) & mask_];
      for (const T& item : due) {
        visit(item);
      }
      due.clear();
    }
    next_ = now + 1;
  }

 private:
  std::vector<T>& list_for(Cycle due) {
    if (due - next_ > mask_) [[unlikely]] {
      grow(due - next_);
    }
    return ring_[due & mask_];
  }

  [[gnu::noinline]] void grow(Cycle delay) {
    std::vector<std::vector<T>> larger(std::bit_ceil(std::size_t{delay} + 1));
    for (Cycle ahead = 0; ahead <= mask_; ++ahead) {
      larger[(next_ + ahead) % larger.size()] = std::move(ring_[(next_ + ahead) & mask_]);
    }
    ring_ = std::move(larger);
    mask_ = static_cast<Cycle>(ring_.size() - 1);
  }

  std::vector<std::vector<T>> ring_ = std::vector<std::vector<T>>(1);
  Cycle mask_ = 0;
  Cycle next_ = 0;  ///< The first cycle that has not been taken.
};

}  // namespace crosspoint
