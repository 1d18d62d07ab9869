#pragma once

#include "models/bounds/link_flows.hpp"
#include "scenario/measures.hpp"

namespace crosspoint {

/// The busiest of its kind, if every request that has a path is carried.
struct Component {
  enum class Kind { module, buses, link, port, credit_loop };

  Kind kind;
  std::string name;                ///< Such as "module 3".
  double utilization;              ///< Above 1 if it is offered more than it can carry.
  std::size_t equals;              ///< The others of its kind that are as busy.
  std::optional<Measure> measure;  ///< By which a simulation can observe its utilization.
  std::size_t index = 0;           ///< The number of the module, link or bank.
  Direction direction = Direction::requests;
};

/// Thinking processors count as offering one request per cycle or time unit each.
struct Components {
  /// The links in `observed` tell how adaptive switches spread the requests.
  Components(const Scenario& scenario, Unknown unknown, const Measurements& observed = {});
  Components() = default;

  /// Makes every utilization that of a system which carries `throughput`.
  void scale_to(double throughput);

  std::vector<Component> busiest;
  std::vector<double> modules;  ///< The utilization of each.
  /// The utilization of each link, or NaN if packets do not hold it. A network with a shape numbers
  /// the links of the replies as those of their requests.
  std::map<Direction, std::vector<double>> links;
  double carried = 0;  ///< The requests of a processor that have a path, on average.
};

}  // namespace crosspoint
