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
};

/// Thinking processors count as offering one request per cycle or time unit each.
struct Components {
  /// The links in `observed` tell how adaptive switches spread the requests.
  Components(const Scenario& scenario, Unknown unknown, const Measurements& observed = {});

  std::vector<Component> busiest;
  double carried = 0;  ///< The requests of a processor that have a path, on average.
};

}  // namespace crosspoint
