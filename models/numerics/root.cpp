#include "models/numerics/root.hpp"

#include <boost/math/tools/toms748_solve.hpp>

namespace crosspoint {

double increasing_root(const std::function<double(double)>& function, double low, double high) {
  const double at_high = function(high);
  if (at_high <= 0) {
    return high;
  }
  std::uintmax_t most_steps = 200;
  const auto [left, right] =
      boost::math::tools::toms748_solve(function, low, high, function(low), at_high,
                                        boost::math::tools::eps_tolerance<double>(), most_steps);
  return (left + right) / 2;
}

}  // namespace crosspoint
