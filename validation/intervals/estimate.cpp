#include "validation/intervals/estimate.hpp"

#include <cmath>

#include "models/numerics/boost_math.hpp"

namespace crosspoint {

double student_factor(std::size_t samples, double confidence) {
  return student_quantile(static_cast<double>(samples - 1), (1 - confidence) / 2);
}

double poisson_limit(double count, double confidence) {
  return gamma_q_inverse(count + 1, (1 - confidence) / 2);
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
