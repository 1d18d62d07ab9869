#include "sim/random/sampler.hpp"

#include <boost/random/gamma_distribution.hpp>
#include <cmath>

namespace crosspoint {

std::size_t Sampler::pick(const std::vector<double>& probabilities) {
  double left = uniform();
  std::size_t picked = 0;
  for (std::size_t index = 0; index < probabilities.size() && left >= 0; ++index) {
    // Never one that is impossible, even where rounding leaves a rest.
    picked = probabilities[index] > 0 ? index : picked;
    left -= probabilities[index];
  }
  return picked;
}

double Sampler::draw_other(const Time& time) {
  if (time.kind == Time::Kind::erlang) {
    return boost::random::gamma_distribution<double>(time.values[1],
                                                     time.values[0] / time.values[1])(generator_);
  }
  return time.kind == Time::Kind::uniform ? std::lerp(time.values[0], time.values[1], uniform())
                                          : time.draw(uniform());
}

}  // namespace crosspoint
