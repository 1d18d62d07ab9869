// The queue is solved in three steps:
//
//   1. r(k), the probability of more than k arrivals during one service;
//   2. pi(k), the distribution of the length that a departure leaves behind;
//   3. R, the mean number of arrivals that are refused during one service.
//
// An arrival is then refused with probability R / (1 + R), and finds k others with probability
// pi(k) / (1 + R). With no place to wait, say, R = rate * E[S], which is Erlang's loss formula.
// Step 2 is a recurrence without subtraction. The paper's linear system and its equation 8.2 lose
// every small probability to rounding.
#include "models/queueing/mg1l.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/numerics/boost_math.hpp"
#include "scenario/scenario.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Numbers = std::vector<double>;

constexpr double underflow = 1e-300;

/// The probability that a Poisson variable exceeds `count`.
double poisson_tail(double mean, double count) {
  // Far from the mean the answer is 0 or 1, and the gamma function's terms overflow.
  const double distance = std::abs(count - mean) / std::sqrt(std::max(count, mean) + 1);
  if (distance > 40 || mean <= 0) {
    return count < mean ? 1 : 0;
  }
  return gamma_p(count + 1, mean);
}

/// The Poisson tail averaged over means from `low` to `high`.
double spread_tail(double low, double high, double count) {
  const auto integral = [count](double mean) {
    return mean * poisson_tail(mean, count) - (count + 1) * poisson_tail(mean, count + 1);
  };
  return high - low > 1e-6 * high ? (integral(high) - integral(low)) / (high - low)
                                  : poisson_tail((low + high) / 2, count);
}

/// A geometric service is one time unit, and then perhaps a whole service again.
double geometric_tail(double rate, double again, const Numbers& shorter) {
  const std::size_t count = shorter.size();
  double tail = poisson_tail(rate, static_cast<double>(count));
  for (std::size_t first = 1; first <= count; ++first) {
    const auto arrivals = static_cast<double>(first);
    const double probability = gamma_p_derivative(arrivals + 1, rate);
    if (probability < underflow && arrivals > rate) {
      break;
    }
    tail += again * probability * shorter[count - first];
  }
  return tail / (1 - again * std::exp(-rate));
}

/// r(k), given the k `shorter` tails r(0) to r(k - 1).
double next_tail(double rate, const Time& service, const Numbers& shorter) {
  const auto count = static_cast<double>(shorter.size());
  const Numbers& values = service.values;
  switch (service.kind) {
    case Time::Kind::constant:
      return poisson_tail(rate * values[0], count);
    case Time::Kind::uniform:
      return spread_tail(rate * values[0], rate * values[1], count);
    case Time::Kind::geometric:
      return geometric_tail(rate, 1 - 1 / values[0], shorter);
    case Time::Kind::listed:
      return std::inner_product(
          values.begin(), values.end(), service.probabilities.begin(), 0.0, std::plus{},
          [&](double time, double share) { return share * poisson_tail(rate * time, count); });
    case Time::Kind::erlang_mixture: {
      double tail = 0;
      for (std::size_t part = 0; part < values.size(); ++part) {
        tail += service.probabilities[part] * next_tail(rate, service.part(part), shorter);
      }
      return tail;
    }
    case Time::Kind::exponential:
    case Time::Kind::erlang:
      break;
  }
  const double stages = service.kind == Time::Kind::erlang ? values[1] : 1;
  return incomplete_beta(count + 1, stages, rate * values[0] / (stages + rate * values[0]));
}

/// r(0), r(1) and so on, until they vanish or k is far beyond the size of the queue.
Numbers arrival_tails(double rate, const Time& service, std::size_t places) {
  Numbers tails;
  while (tails.empty() || (tails.back() > underflow && tails.size() < 2 * places + 500)) {
    tails.push_back(next_tail(rate, service, tails));
  }
  return tails;
}

/// The length falls by at most one per service, so the flows across the cut above k balance as
///
///   pi(k + 1) (1 - r(0)) = pi(0) r(k) + sum over 1 <= i <= k of pi(i) r(k - i + 1).
Numbers lengths_at_departures(const Numbers& tails, std::size_t places) {
  const double none = 1 - tails[0];
  Numbers weights{1};
  std::size_t first = 0;  // The weights before this one have underflowed.
  for (std::size_t top = 0; top < places; ++top) {
    double upwards = top < tails.size() ? weights[0] * tails[top] : 0;
    for (std::size_t from = top; from > 0 && from >= first && top - from + 1 < tails.size();
         --from) {
      upwards += weights[from] * tails[top - from + 1];
    }
    // The weights are rescaled so that none passes 1.
    if (upwards > none) {
      for (std::size_t length = first; length <= top; ++length) {
        weights[length] *= none / upwards;
        if (length == first && weights[length] < underflow) {
          weights[first++] = 0;
        }
      }
    }
    weights.push_back(upwards > none ? 1 : upwards / std::max(none, underflow));
  }
  const double total = sum_of(weights);
  return mapped(weights, [total](double weight) { return weight / total; });
}

/// R: the arrivals that are refused for each that is served.
double overflow(const Numbers& tails, const Numbers& lengths, double intensity) {
  // beyond[k] = E[(A - k)+] is the sum of the tails from k on, and all of them sum to the
  // intensity.
  Numbers beyond(std::max(tails.size(), lengths.size()) + 1);
  beyond[tails.size()] = tails.back() > 1e-17 ? std::max(intensity - sum_of(tails), 0.0) : 0;
  for (std::size_t count = tails.size(); count-- > 0;) {
    beyond[count] = beyond[count + 1] + tails[count];
  }
  double refused = 0;
  for (std::size_t length = 0; length < lengths.size(); ++length) {
    refused += lengths[length] * beyond[lengths.size() - std::max<std::size_t>(length, 1)];
  }
  return refused;
}

}  // namespace

// The recurrence does not depend on the size of the queue, and departures leave it empty as often
// as its server is idle.
Numbers unbounded_lengths(double rate, const Time& service, std::size_t longest) {
  const Numbers weights = lengths_at_departures(arrival_tails(rate, service, longest), longest);
  const double idle = 1 - rate * service.mean();
  return mapped(weights, [&](double weight) { return idle * weight / weights.front(); });
}

QueueMeans solve_queue(double rate, const Time& service, std::size_t places) {
  const double intensity = rate * service.mean();
  if (places == unbounded) {
    // Pollaczek and Khinchine. The paper's equation 11 holds only for a constant service.
    return {
        .full = 0,
        .served = rate,
        .length = intensity + rate * rate * service.second_moment(false) / (2 * (1 - intensity))};
  }
  const Numbers tails = arrival_tails(rate, service, places);
  const Numbers lengths = lengths_at_departures(tails, places);
  const double refused = overflow(tails, lengths, intensity);
  QueueMeans queue{
      .full = refused / (1 + refused), .served = rate / (1 + refused), .shares = lengths};
  queue.shares.push_back(refused);
  for (std::size_t count = 0; count < queue.shares.size(); ++count) {
    queue.shares[count] /= 1 + refused;
    queue.length += queue.shares[count] * static_cast<double>(count);
  }
  return queue;
}

}  // namespace crosspoint
