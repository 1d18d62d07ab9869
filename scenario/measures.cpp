#include "crosspoint/scenario/measures.hpp"

#include <algorithm>

namespace crosspoint {

const std::vector<QuantityInfo>& all_quantities() {
  using enum Quantity;
  constexpr bool grows = true;
  static const std::vector<QuantityInfo> quantities{
      {throughput, "throughput", "requests per processor per cycle", "Requests completed."},
      {bandwidth, "bandwidth", "modules", "Mean number of busy memory modules."},
      {acceptance, "acceptance", "ratio", "Requests completed over requests generated."},
      {grant_probability, "grant_probability", "ratio",
       "Requests completed over attempts to enter the network, each repeat counted."},
      {delay, "delay", "cycles", "Mean time from generation to completion.", grows},
      {delay_p50, "delay_p50", "cycles", "Median of the delay.", grows},
      {delay_p95, "delay_p95", "cycles", "95th percentile of the delay.", grows},
      {delay_p99, "delay_p99", "cycles", "99th percentile of the delay.", grows},
      {network_delay, "network_delay", "cycles",
       "Mean time from the last entry into the first stage to completion."},
      {waiting, "waiting", "cycles", "Mean delay less the delay in an empty system.", grows},
      {memory_utilization, "memory_utilization", "ratio", "Share of time that a module serves."},
      {processor_queue, "processor_queue", "requests", "Mean length of a processor's queue.",
       grows},
      {stage_occupancy, "occupancy_stage_N", "packets",
       "Mean length of an output queue of stage N, counted from 1 at the processors."},
  };
  return quantities;
}

const QuantityInfo& info(Quantity quantity) {
  return *std::ranges::find(all_quantities(), quantity, &QuantityInfo::quantity);
}

const QuantityInfo* quantity_named(const std::string& measure) {
  const std::string with_placeholder =
      measure.substr(0, measure.find_last_not_of("0123456789") + 1) + "N";
  const auto found = std::ranges::find_if(all_quantities(), [&](const QuantityInfo& each) {
    return each.name == measure || (each.name == with_placeholder && each.name != measure + "N");
  });
  return found == all_quantities().end() ? nullptr : &*found;
}

std::string Measure::name() const {
  const std::string& pattern = info(quantity).name;
  return pattern.ends_with('N') ? pattern.substr(0, pattern.size() - 1) + std::to_string(index)
                                : pattern;
}

}  // namespace crosspoint
