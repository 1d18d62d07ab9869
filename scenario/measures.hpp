// The quantities that engines measure and models predict. Each is declared once, in measures.cpp.
#pragma once

#include <compare>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace crosspoint {

/// In the order of the output.
enum class Quantity {
  throughput,
  bandwidth,
  acceptance,
  grant_probability,
  delay,
  delay_p50,
  delay_p95,
  delay_p99,
  network_delay,
  waiting,
  memory_utilization,
  processor_queue,
  stage_occupancy,
};

struct QuantityInfo {
  Quantity quantity;
  std::string name;  ///< An `N` at its end stands for the index of a Measure.
  std::string unit;
  std::string help;
  bool grows_in_overload = false;  ///< Has no steady value at a saturated point.
};

const std::vector<QuantityInfo>& all_quantities();
const QuantityInfo& info(Quantity quantity);

/// The quantity behind the name of a measure; null for an unknown name.
const QuantityInfo* quantity_named(const std::string& measure);

/// A quantity, and for those that exist once per stage, which one.
struct Measure {
  Quantity quantity;
  std::size_t index = 0;

  std::string name() const;
  auto operator<=>(const Measure&) const = default;
};

using Measurements = std::map<Measure, double>;

}  // namespace crosspoint
