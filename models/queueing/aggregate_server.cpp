#include "models/queueing/aggregate_server.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/boost_math.hpp"

namespace crosspoint {
namespace {

using Queueing = Bank::Queueing;

double log_choose(double all, double some) {
  return some < 0 || some > all
             ? -HUGE_VAL
             : log_gamma(all + 1) - log_gamma(some + 1) - log_gamma(all - some + 1);
}

/// The probability that one more customer finds an idle component, when `present` keep `busy` of
/// them busy.
double finds_idle(const Aggregate& bank, std::size_t busy, std::size_t present) {
  const auto idle = static_cast<double>(bank.components - busy);
  if (bank.queueing == Queueing::own) {
    return idle / static_cast<double>(bank.components + present);
  }
  if (bank.queueing == Queueing::agents) {
    const double agents =
        static_cast<double>(bank.population) / static_cast<double>(bank.components);
    return std::min(idle * agents / static_cast<double>(bank.population - present), 1.0);
  }
  return std::min(idle, 1.0);
}

}  // namespace

// The distribution of the number of busy components is built one customer at a time. The paper's
// shorter recurrence for the mean of a VBIS amplifies rounding without bound.
std::vector<double> Aggregate::speeds(const std::function<double(std::size_t)>& speed) const {
  std::vector<double> busy(std::min(components, population) + 1);
  busy[0] = 1;
  std::vector<double> means{0};
  for (std::size_t present = 0; present < population; ++present) {
    double mean = 0;
    for (std::size_t count = std::min(present + 1, components); count > 0; --count) {
      const double moved = busy[count - 1] * finds_idle(*this, count - 1, present);
      busy[count - 1] -= moved;
      busy[count] += moved;
      mean += busy[count] * speed(count);
    }
    means.push_back(mean);
  }
  return means;
}

LogWeights Aggregate::weights(double demand,
                              const std::function<double(std::size_t)>& speed) const {
  const std::vector<double> means = speeds(speed);
  return station(population, demand, [&](std::size_t present) { return means[present]; });
}

double Aggregate::length_probability(std::size_t length, std::size_t present) const {
  if (components == 1) {
    return length == present ? 1 : 0;
  }
  const auto m = static_cast<double>(components);
  const auto k = static_cast<double>(length);
  const auto n = static_cast<double>(present);
  if (queueing == Queueing::own) {
    return std::exp(log_choose(m + n - k - 2, n - k) - log_choose(m + n - 1, n));
  }
  const auto all = static_cast<double>(population);
  return std::exp(log_choose(all / m, k) + log_choose(all - all / m, n - k) - log_choose(all, n));
}

double crossbar_speed(std::size_t active, double outputs) {
  const auto inputs = static_cast<double>(active);
  return outputs * inputs / (outputs + inputs - 1);
}

}  // namespace crosspoint
