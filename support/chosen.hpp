#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

namespace crosspoint {

/// One row of the table `Row::all()`; by default the first. This is the value of a key that is open
/// to new choices. Code reads what it needs from the row, or compares with a name, as in
/// `network.arbiter == "random"`.
template <class Row>
class Chosen {
 public:
  Chosen() : row_(&Row::all().front()) {}
  /// `row` must outlive this.
  Chosen(const Row& row) : row_(&row) {}
  /// Throws for an unknown name, so that a misspelt comparison is not quietly false.
  Chosen(const char* name) {
    const auto found = std::ranges::find(Row::all(), name, &Row::name);
    if (found == Row::all().end()) {
      throw std::logic_error(std::string("no choice is named ") + name);
    }
    row_ = &*found;
  }

  const Row& operator*() const { return *row_; }
  const Row* operator->() const { return row_; }
  bool operator==(const Chosen&) const = default;

 private:
  const Row* row_;
};

}  // namespace crosspoint
