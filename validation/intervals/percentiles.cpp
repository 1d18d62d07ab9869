#include "validation/intervals/percentiles.hpp"

#include <algorithm>
#include <cmath>

#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

/// For each bucket, the share of the requests in it or below, and its standard error.
struct Distribution {
  std::vector<double> shares;
  std::vector<double> errors;
};

Distribution distribution_of(std::span<const DelayHistogram> replications,
                             const DelayHistogram& pooled) {
  const auto requests = static_cast<double>(pooled.packets());
  Distribution result{{}, std::vector<double>(pooled.buckets().size())};
  for (double below = 0; const std::uint64_t count : pooled.buckets()) {
    below += static_cast<double>(count);
    result.shares.push_back(below / requests);
  }
  for (const DelayHistogram& own : replications) {
    const auto own_requests = static_cast<double>(own.packets());
    double below = 0;
    for (std::size_t bucket = 0; bucket < result.shares.size(); ++bucket) {
      below += bucket < own.buckets().size() ? static_cast<double>(own.buckets()[bucket]) : 0;
      const double excess = below - result.shares[bucket] * own_requests;
      result.errors[bucket] += excess * excess;
    }
  }
  const auto count = static_cast<double>(replications.size());
  for (double& error : result.errors) {
    error = std::sqrt(error * count / (count - 1)) / requests;
  }
  return result;
}

/// Executions can be few, and longer than a histogram reaches. A percentile needs some beyond it.
bool reach_percentile(std::span<const DelayHistogram> replications, std::uint64_t percent) {
  constexpr std::uint64_t least_beyond = 10;
  std::uint64_t executions = 0;
  for (const DelayHistogram& own : replications) {
    executions += own.packets();
    if (own.percentile(percent) > 0.99 * DelayHistogram::last_step) {
      return false;
    }
  }
  return executions * (100 - percent) >= 100 * least_beyond;
}

}  // namespace

Estimate pooled_percentile(std::span<const DelayHistogram> replications, std::uint64_t percent,
                           double confidence, bool rounded) {
  DelayHistogram pooled;
  for (const DelayHistogram& own : replications) {
    pooled += own;
  }
  const double value = pooled.percentile(percent);
  if (replications.size() < 2) {
    return {value};
  }
  const auto [shares, errors] = distribution_of(replications, pooled);
  const double factor = student_factor(replications.size(), confidence);
  const double wanted = static_cast<double>(percent) / 100;
  std::size_t low = 0;
  while (DelayHistogram::middle_of(low) < value) {
    ++low;
  }
  std::size_t high = low;
  while (low > 0 && errors[low - 1] > 0 && shares[low - 1] + factor * errors[low - 1] >= wanted) {
    --low;
  }
  while (errors[high] > 0 && shares[high] - factor * errors[high] < wanted) {
    ++high;
  }
  const double bucket = DelayHistogram::middle_of(high + 1) - DelayHistogram::middle_of(high);
  const double resolution = rounded || value >= DelayHistogram::exact_below ? bucket / 2 : 0;
  return {value, resolution + std::max(value - DelayHistogram::middle_of(low),
                                       DelayHistogram::middle_of(high) - value)};
}

void pool_percentiles(const Scenario& scenario, const Window& window, Outcome& outcome) {
  const double step = delay_resolution(scenario);
  for (auto& [measure, found] : outcome.estimates) {
    const auto percent = percent_of(measure.quantity);
    if (!percent || !found || !found->half_width) {
      continue;
    }
    std::vector<DelayHistogram> delays;
    for (std::size_t index = 0; index < window.end.size(); ++index) {
      delays.push_back(delays_between(measure, window.start[index], window.end[index]));
    }
    if (is_of_executions(measure.quantity) && !reach_percentile(delays, *percent)) {
      found.reset();
      continue;
    }
    const Estimate pooled =
        pooled_percentile(delays, *percent, scenario.run.confidence, !scenario.network.clocked());
    for (Measurements& replication : outcome.replications) {
      replication.at(measure) += step * pooled.value - found->value;
    }
    found = {step * pooled.value, step * *pooled.half_width};
  }
}

}  // namespace crosspoint
