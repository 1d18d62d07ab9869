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

  void add(std::uint32_t item) { items_[size_++] = item; }
  void add_if(bool condition, std::uint32_t item) {
    items_[size_] = item;
    size_ += static_cast<std::size_t>(condition);
  }

  /// Replaces the contents. `visit` is called for each of `sources` in order, and gives a condition
  /// and the item to add if that holds. The sources may be this list's own.
  void gather(std::span<const std::uint32_t> sources, auto visit) {
    std::uint32_t* end = items_.data();
    for (const std::uint32_t source : sources) {
      const auto [condition, item] = visit(source);
      *end = item;
      end += static_cast<std::size_t>(condition);
    }
    size_ = end - items_.data();
  }
  /// Replaces the contents with the `candidates` that pass `test`.
  void select(std::span<const std::uint32_t> candidates, auto test) {
    gather(candidates,
           [&](std::uint32_t item) { return std::pair<bool, std::uint32_t>(test(item), item); });
  }
  void keep(auto test) { select(items(), test); }

  /// Empties the list. The result lasts until something is added.
  std::span<const std::uint32_t> take() { return {items_.data(), std::exchange(size_, 0)}; }

 private:
  std::vector<std::uint32_t> items_;
  std::size_t size_ = 0;
};

}  // namespace crosspoint
