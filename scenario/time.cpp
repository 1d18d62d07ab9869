#include "scenario/time.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crosspoint {

double Time::mean() const {
  if (!probabilities.empty()) {
    return std::inner_product(values.begin(), values.end(), probabilities.begin(), 0.0);
  }
  return kind == Kind::uniform ? (values[0] + values[1]) / 2 : values[0];
}

double Time::second_moment(bool clocked) const {
  const double square = mean() * mean();
  const double width = values.back() - values.front();
  switch (kind) {
    case Kind::constant:
      break;
    case Kind::geometric:
      return 2 * square - mean();
    case Kind::uniform:
      return square + width * (clocked ? width + 2 : width) / 12;
    case Kind::listed:
      return std::transform_reduce(
          values.begin(), values.end(), probabilities.begin(), 0.0, std::plus{},
          [](double value, double share) { return share * value * value; });
    case Kind::exponential:
      return 2 * square;
    case Kind::erlang:
      return square * (1 + 1 / values[1]);
    case Kind::erlang_mixture: {
      double sum = 0;
      for (std::size_t index = 0; index < values.size(); ++index) {
        sum += probabilities[index] * part(index).second_moment(clocked);
      }
      return sum;
    }
  }
  return square;
}

bool Time::is_whole(double least, double most) const {
  return kind != Kind::exponential && kind != Kind::erlang && kind != Kind::erlang_mixture &&
         std::ranges::all_of(values, [&](double value) {
           return value >= least && value <= most &&
                  (kind == Kind::geometric || value == std::floor(value));
         });
}

double Time::draw(double uniform) const {
  if (kind == Kind::geometric) {
    return 1 + std::floor(std::log1p(-uniform) / std::log1p(-1 / values[0]));
  }
  if (kind == Kind::uniform) {
    return values[0] + std::floor(uniform * (values[1] - values[0] + 1));
  }
  for (std::size_t i = 0; i + 1 < probabilities.size(); ++i) {
    if (uniform -= probabilities[i]; uniform < 0) {
      return values[i];
    }
  }
  return values.back();
}

}  // namespace crosspoint
