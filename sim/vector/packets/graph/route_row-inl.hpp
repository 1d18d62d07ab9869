// A switch's output for each destination. A look-up in memory is slow for vectors, so most switches
// get a quicker form: some bits of the destination, or a few tables that fit into a vector each.
#if defined(CROSSPOINT_ROUTE_ROW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_ROUTE_ROW_INL
#undef CROSSPOINT_ROUTE_ROW_INL
#else
#define CROSSPOINT_ROUTE_ROW_INL
#endif

#include <algorithm>

#include "sim/vector/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class RouteRow {
 public:
  /// `table` must outlive it.
  explicit RouteRow(std::span<const Word> table)
      : table_(table.data()), mask_(std::bit_ceil(std::ranges::max(table) + 1) - 1) {
    const auto first_change = std::ranges::find_if(table, [](Word output) { return output != 0; });
    shift_ = std::countr_zero(static_cast<Word>(first_change - table.begin())) % 32;
    for (Word destination = 0; destination < table.size(); ++destination) {
      is_digit_ = is_digit_ && table[destination] == (destination >> shift_ & mask_);
    }
    if (!is_digit_ && !add_windows(table, 0, std::bit_ceil(table.size()))) {
      windows_ = {};
    }
  }

  HWY_INLINE Vector operator()(Vector destinations) const {
    if (is_digit_) {
      return hn::And(hn::ShiftRightSame(destinations, shift_), splat(mask_));
    }
    if (windows_.empty()) {
      return gather(table_, destinations);
    }
    Vector outputs = zero();
    for (const Window& window : windows_) {
      const Vector part =
          hn::ShiftRightSame(hn::Sub(destinations, splat(window.first)), window.shift);
      const auto lane = hn::IndicesFromVec(lane_tag, hn::And(part, splat(lanes - 1)));
      outputs = hn::IfThenElse(hn::Lt(part, splat(window.parts)),
                               hn::TableLookupLanes(window.outputs.load(), lane), outputs);
    }
    return outputs;
  }

 private:
  /// Some destinations in a row, cut into equal parts with an output each. A later window corrects
  /// a part whose destinations differ.
  struct Window {
    Cell outputs;
    Word first;
    Word parts;
    int shift;  ///< A part has 2 to this power of destinations.
  };

  /// For `count` destinations, a power of 2. Says whether a few windows were enough.
  bool add_windows(std::span<const Word> table, std::size_t first, std::size_t count) {
    constexpr std::size_t most_windows = 4;
    const std::size_t parts = std::min(count, lanes);
    const std::size_t size = count / parts;
    const std::size_t own = windows_.size();
    if (own == most_windows) {
      return false;
    }
    windows_.push_back(
        {{}, static_cast<Word>(first), static_cast<Word>(parts), std::countr_zero(size)});
    for (std::size_t part = 0; part < parts && first < table.size(); ++part, first += size) {
      const auto outputs = table.subspan(first, std::min(size, table.size() - first));
      windows_[own].outputs.lane[part] = outputs.front();
      if (std::ranges::min(outputs) != std::ranges::max(outputs) &&
          !add_windows(table, first, size)) {
        return false;
      }
    }
    return true;
  }

  const Word* table_;
  Word mask_;
  int shift_;
  bool is_digit_ = true;
  std::vector<Window> windows_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
