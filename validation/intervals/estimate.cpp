#include "validation/intervals/estimate.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace crosspoint {

double student_factor(std::size_t samples, double confidence) {
  const boost::math::students_t distribution(static_cast<double>(samples - 1));
  return quantile(complement(distribution, (1 - confidence) / 2));
}

double poisson_limit(double count, double confidence) {
  return boost::math::gamma_q_inv(count + 1, (1 - confidence) / 2);
}

Estimate estimate(std::span<const double> samples, double confidence) {
  // Welford's update gives exactly 0 spread, and the exact value, where all samples agree.
  double count = 0;
  double mean = 0;
  double squares = 0;
  for (const double sample : samples) {
    const double deviation = sample - mean;
    mean += deviation / ++count;
    squares += deviation * (sample - mean);
  }
  if (samples.size() < 2) {
    return {mean, std::nullopt};
  }
  return {mean,
          student_factor(samples.size(), confidence) * std::sqrt(squares / (count - 1) / count)};
}

}  // namespace crosspoint
