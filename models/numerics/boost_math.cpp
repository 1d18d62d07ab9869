#include "models/numerics/boost_math.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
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

double log_gamma(double x) {
  return boost::math::lgamma(x);
}

double gamma_p(double a, double x) {
  return boost::math::gamma_p(a, x);
}

double gamma_p_derivative(double a, double x) {
  return boost::math::gamma_p_derivative(a, x);
}

double gamma_q_inverse(double a, double tail) {
  return boost::math::gamma_q_inv(a, tail);
}

double incomplete_beta(double a, double b, double x) {
  return boost::math::ibeta(a, b, x);
}

double student_quantile(double degrees_of_freedom, double tail) {
  return quantile(complement(boost::math::students_t(degrees_of_freedom), tail));
}

}  // namespace crosspoint
