#include "crosspoint/sim/measurements.hpp"

#include <cmath>

namespace crosspoint {
namespace {

double ratio(std::uint64_t sum, std::uint64_t count) {
  return count == 0 ? std::nan("") : static_cast<double>(sum) / static_cast<double>(count);
}

void add_delays(const DelayHistogram& delays, std::size_t empty_delay, Measurements& result) {
  const auto percentile = [&](std::uint64_t percent) {
    return delays.packets() == 0 ? std::nan("") : delays.percentile(percent);
  };
  const double mean = ratio(delays.total_delay(), delays.packets());
  result[{Quantity::delay}] = mean;
  result[{Quantity::waiting}] = mean - static_cast<double>(empty_delay);
  result[{Quantity::delay_p50}] = percentile(50);
  result[{Quantity::delay_p95}] = percentile(95);
  result[{Quantity::delay_p99}] = percentile(99);
}

}  // namespace

Measurements measure(const Scenario& scenario, const Tally& start, const Tally& end) {
  const auto gain = [&](std::uint64_t Counts::*count) {
    return end.counts.*count - start.counts.*count;
  };
  const std::uint64_t cycles = gain(&Counts::cycles);
  const std::uint64_t delivered = gain(&Counts::delivered);
  const auto occupancy = [&](std::size_t level) {
    return ratio(end.counts.occupancy[level] - start.counts.occupancy[level],
                 cycles * scenario.processors.count);
  };

  Measurements result{
      {{Quantity::throughput}, ratio(delivered, cycles * scenario.processors.count)},
      {{Quantity::bandwidth}, ratio(delivered, cycles)},
      {{Quantity::acceptance}, ratio(delivered, gain(&Counts::generated))},
      {{Quantity::grant_probability}, ratio(delivered, gain(&Counts::attempts))},
      {{Quantity::network_delay}, ratio(gain(&Counts::network_delay), delivered)},
      {{Quantity::memory_utilization}, ratio(delivered, cycles * scenario.module_count())},
  };
  const std::size_t stages = end.counts.occupancy.size() - 1;
  for (std::size_t stage = 1; stage <= stages; ++stage) {
    result[{Quantity::stage_occupancy, stage}] = occupancy(stage);
  }
  if (scenario.processors.queued()) {
    result[{Quantity::processor_queue}] = occupancy(0);
  }
  DelayHistogram delays = end.delays;
  delays -= start.delays;
  add_delays(delays, stages + (scenario.processors.queued() ? 1 : 0), result);
  return result;
}

}  // namespace crosspoint
