#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace crosspoint {

/// A list of up to a known count of numbers, which is filled and thinned out without a branch. In a
/// simulation most conditions are coin tosses to the CPU, and a wrong guess costs as much as fifty
/// instructions.
class WorkList {
 public:
  explicit WorkList(std::size_t most) : items_(most + 1) {}

  std::span<const std::uint32_t> items() const { return {items_.data(), size_}; }
  bool empty() const { return size_ == 0; }

  void clear() { size_ = 0; }
  void add(std::uint32_t item) { items_[size_++] = item; }
  void add_if(bool condition, std::uint32_t item) {
    items_[size_] = item;
    size_ += static_cast<std::size_t>(condition);
  }

  /// Replaces the contents by those of `candidates` that pass `test`, which is called for each in
  /// order. They may be this list's own.
  void select(std::span<const std::uint32_t> candidates, auto test) {
    std::uint32_t* end = items_.data();
    for (const std::uint32_t item : candidates) {
      *end = item;
      end += static_cast<std::size_t>(test(item));
    }
    size_ = end - items_.data();
  }
  void keep(auto test) { select(items(), test); }

  /// Empties the list. The result lasts until something is added.
  std::span<const std::uint32_t> take() { return {items_.data(), std::exchange(size_, 0)}; }

 private:
  std::vector<std::uint32_t> items_;
  std::size_t size_ = 0;
};

}  // namespace crosspoint
