#include "models/numerics/distributions.hpp"

#include <algorithm>
#include <cmath>

#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// Takes the highest state, `last`, out of the chain: a step into it goes on to where it is left.
/// Returns the probability with which it is left.
double censor_state(Branches& branches, std::size_t last) {
  const auto exits = std::span(branches[last]).first(last);
  const double leaving = sum_of(exits);
  if (leaving == 0) {
    return 0;
  }
  std::ranges::for_each(exits, [leaving](double& exit) { exit /= leaving; });
  for (std::size_t from = 0; from < last; ++from) {
    const double entering = branches[from][last];
    for (std::size_t to = 0; entering > 0 && to < last; ++to) {
      branches[from][to] += entering * exits[to];
    }
  }
  return leaving;
}

}  // namespace

double mean_count(const std::vector<double>& probabilities) {
  double mean = 0;
  for (std::size_t count = 0; count < probabilities.size(); ++count) {
    mean += probabilities[count] * static_cast<double>(count);
  }
  return mean;
}

double at_least_one(double p, double n) {
  return n == 0 ? 0 : -std::expm1(n * std::log1p(-std::min(p, 1.0)));
}

// From the mode outwards, where the terms only shrink, so that none overflows.
std::vector<double> binomial_distribution(std::size_t trials, double p) {
  const auto all = static_cast<double>(trials);
  const std::size_t mode = std::min(static_cast<std::size_t>((all + 1) * p), trials);
  std::vector<double> terms(trials + 1);
  terms[mode] = 1;
  for (std::size_t count = mode; count < trials; ++count) {
    const auto k = static_cast<double>(count);
    terms[count + 1] = terms[count] * (all - k) * p / ((k + 1) * (1 - p));
  }
  for (std::size_t count = mode; count > 0; --count) {
    const auto k = static_cast<double>(count);
    terms[count - 1] = terms[count] * k * (1 - p) / ((all - k + 1) * p);
  }
  const double total = sum_of(terms);
  std::ranges::for_each(terms, [total](double& term) { term /= total; });
  return terms;
}

// Horner's rule for the generating function at 1 - kept + kept z.
std::vector<double> thinned_count(std::span<const double> count, double kept) {
  std::vector<double> left(count.size());
  for (std::size_t items = count.size(); items-- > 0;) {
    for (std::size_t index = count.size() - items; index-- > 1;) {
      left[index] = left[index] * (1 - kept) + left[index - 1] * kept;
    }
    left[0] = left[0] * (1 - kept) + count[items];
  }
  return left;
}

// State reduction (Grassmann, Taksar and Heyman 1985). The states come back one by one, and the
// weights are renormalised each time. If a state cannot be left for a lower one, those are
// transient.
std::vector<double> steady_distribution(Branches branches) {
  std::vector<double> leaving(branches.size());
  for (std::size_t state = branches.size(); state-- > 1;) {
    throw_if_cancelled();
    leaving[state] = censor_state(branches, state);
  }
  std::vector<double> weights;
  for (std::size_t state = 0; state < branches.size(); ++state) {
    double entering = 0;
    for (std::size_t from = 0; from < state; ++from) {
      entering += weights[from] * branches[from][state];
    }
    const double both = entering + leaving[state];
    const double lower = leaving[state] > 0 ? leaving[state] / both : 0;
    std::ranges::for_each(weights, [lower](double& weight) { weight *= lower; });
    weights.push_back(leaving[state] > 0 ? entering / both : 1);
  }
  return weights;
}

BidCount::BidCount(std::size_t most, double targets, std::size_t taken)
    : distribution_(most + 1),
      targets_(targets),
      mean_(static_cast<double>(taken)),
      first_(taken),
      last_(taken) {
  distribution_[taken] = 1;
}

void BidCount::add(double rate) {
  constexpr double negligible = 1e-40;
  const std::size_t most = distribution_.size() - 1;
  for (std::size_t count = std::min(last_ + 1, most); count-- > first_;) {
    const double moved = distribution_[count] * rate * (1 - static_cast<double>(count) / targets_);
    distribution_[count] -= moved;
    distribution_[count + 1] += moved;
    mean_ += moved;
  }
  last_ += last_ < most && distribution_[last_ + 1] > negligible ? 1 : 0;
  first_ += first_ < last_ && distribution_[first_] < negligible ? 1 : 0;
}

}  // namespace crosspoint
