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
  const auto erlang = [this](double mean, double stages) {
    return boost::random::gamma_distribution<double>(stages, mean / stages)(generator_);
  };
  if (time.kind == Time::Kind::erlang) {
    return erlang(time.values[0], time.values[1]);
  }
  if (time.kind == Time::Kind::erlang_mixture) {
    const std::size_t part = pick(time.probabilities);
    return erlang(time.values[part], time.stages[part]);
  }
  return time.kind == Time::Kind::uniform ? std::lerp(time.values[0], time.values[1], uniform())
                                          : time.draw(uniform());
}

}  // namespace crosspoint
