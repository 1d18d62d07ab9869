#include "crosspoint/scenario/time.hpp"

#include <cmath>
#include <numeric>

namespace crosspoint {

double Time::mean() const {
  if (kind == Kind::listed) {
    return std::inner_product(values.begin(), values.end(), probabilities.begin(), 0.0);
  }
  return (values.front() + values.back()) / 2;
}

double Time::draw(double uniform) const {
  switch (kind) {
    case Kind::constant:
      break;
    case Kind::geometric:
      return 1 + std::floor(std::log1p(-uniform) / std::log1p(-1 / values[0]));
    case Kind::uniform:
      return values[0] + std::floor(uniform * (values[1] - values[0] + 1));
    case Kind::listed:
      for (std::size_t i = 0; i + 1 < values.size(); ++i) {
        if (uniform -= probabilities[i]; uniform < 0) {
          return values[i];
        }
      }
  }
  return values.back();
}

}  // namespace crosspoint
