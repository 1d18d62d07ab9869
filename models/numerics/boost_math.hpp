// What the project takes from Boost.Math. Its headers are slow to compile, so only boost_math.cpp
// includes them.
#pragma once

#include <functional>

namespace crosspoint {

/// The root of an increasing function between `low` and `high`, or `high` if it has none there.
double increasing_root(const std::function<double(double)>& function, double low, double high);

double log_gamma(double x);
/// The regularised incomplete gamma function P(a, x), and its derivative by x.
double gamma_p(double a, double x);
double gamma_p_derivative(double a, double x);
/// The x at which 1 - P(a, x) is `tail`.
double gamma_q_inverse(double a, double tail);
/// The regularised incomplete beta function I_x(a, b).
double incomplete_beta(double a, double b, double x);
/// The value that Student's t exceeds with probability `tail`.
double student_quantile(double degrees_of_freedom, double tail);

}  // namespace crosspoint
