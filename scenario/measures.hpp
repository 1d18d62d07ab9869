// The quantities that engines measure and models predict. Each is declared once, in measures.cpp.
#pragma once

#include <compare>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "support/input_error.hpp"

namespace crosspoint {

/// In the order of the output.
enum class Quantity {
  transactions,
  throughput,
  flit_throughput,
  bandwidth,
  acceptance,
  loss_probability,
  cut_off,
  starvation,
  grant_probability,
  combined,
  delay,
  delay_p50,
  delay_p95,
  delay_p99,
  network_delay,
  waiting,
  hops,
  path_delay,
  completion_time,
  execution_time,
  execution_variance,
  execution_p50,
  execution_p95,
  execution_p99,
  processor_utilization,
  weighted_utilization,
  potential_utilization,
  relative_utilization,
  switching_share,
  memory_utilization,
  capacity_share,
  wasted_share,
  bus_utilization,
  processor_queue,
  memory_queue,
  return_queue,
  stage_occupancy,
  stage_refusal,
  class_throughput,
  class_acceptance,
  class_delay,
  class_delay_p99,
  cycle_time,
  visit_rate,
  state_share,
  class_transactions,
  transaction_delay,
  bank_utilization,
  network_utilization,
  bank_population,
  length_probability,
  processor_execution_time,
  processor_throughput,
  processor_acceptance,
  processor_grant_probability,
  processor_delay,
  processor_computing,
  module_throughput,
  module_utilization,
  module_queue,
  link_utilization,
  link_occupancy,
  occupancy_over_time,
  stage_occupancy_over_time,
  build_up_time,
  build_up_time_bound,
  saturation_load,
  throughput_bound,
  transactions_bound,
  crosspoints,
  arbiters,
  buffer_slots,
  bus_load,
  bottleneck,
  busiest,
};

/// Whether a quantity has a steady value at a saturated point.
enum class InOverload { steady, grows_if_inner_queues_can, grows };

/// Which values of a quantity make a system better. `sooner` is `lower` for a delay, which averages
/// over the completed requests only and so flatters a system that leaves some out.
enum class Better { neither, higher, lower, sooner };

struct QuantityInfo {
  Quantity quantity;
  std::string name;  ///< `N` and `M` stand for the indices of a Measure, and `[S]` for its label.
  std::string unit;
  std::string help;
  Better better = Better::neither;
  InOverload in_overload = InOverload::steady;
};

const std::vector<QuantityInfo>& all_quantities();
const QuantityInfo& info(Quantity quantity);

/// The quantity behind the name of a measure, with indices or placeholders; null if unknown.
const QuantityInfo* quantity_named(const std::string& measure);

/// Whether it is a `bottleneck` or a `busiest`. Their names differ from point to point, so they
/// make sentences, and no tables or charts.
bool names_a_limit(std::string_view measure);

/// Throws InputError for an unknown name, suggesting the nearest.
void check_measure_name(const std::string& measure, const Origin& origin);

/// A quantity, and for those that exist many times, which one.
struct Measure {
  Quantity quantity;
  std::size_t index = 0;
  std::size_t second_index = 0;
  std::string label;  ///< The name of a state, a bank or a class of transaction.

  std::string name() const;
  auto operator<=>(const Measure&) const = default;
};

/// The inverse of Measure::name(). Throws InputError for an unknown name.
Measure measure_named(const std::string& name);

using Measurements = std::map<Measure, double>;

}  // namespace crosspoint
