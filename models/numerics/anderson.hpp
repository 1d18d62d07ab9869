#pragma once

#include <deque>
#include <vector>

namespace crosspoint {

/// Speeds up an iteration x <- f(x) by combining its last few steps so that their residuals cancel
/// (Anderson 1965).
class Anderson {
 public:
  explicit Anderson(std::size_t depth) : depth_(depth) {}

  /// The next x, from the last x and f(x): the sum of the last `depth` values of f, with the
  /// weights that minimise the same sum of the residuals f(x) - x.
  std::vector<double> next(const std::vector<double>& before, std::vector<double> after);

  void forget() { steps_.clear(); }

 private:
  struct Step {
    std::vector<double> value;
    std::vector<double> residual;
  };

  std::size_t depth_;
  std::deque<Step> steps_;
};

}  // namespace crosspoint
