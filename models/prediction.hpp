#pragma once

#include <string>
#include <vector>

#include "scenario/measures.hpp"
#include "scenario/scenario.hpp"

namespace crosspoint {

/// A model's answer. Outside its domain it says why, and has no values. A saturated one can have
/// the throughput and the bandwidth.
struct Prediction {
  enum class Status { solved, saturated, not_converged, too_costly, out_of_range };

  Status status = Status::solved;
  Measurements values;
};

std::string to_string(Prediction::Status status);

/// The prediction of a model from outside the project. An infinite value means saturated; a NaN, or
/// no value at all, means not converged.
Prediction prediction_of(Measurements values);

/// The status of a buffered network whose iteration did not settle. It is saturated if unbounded
/// queues feed a link that is loaded to exactly 1, since the iteration then only creeps to
/// overload.
Prediction without_fixed_point(const Scenario& scenario);

/// Requests per cycle, of all processors together.
double offered_load(const Processors& processors);

/// Adds the measures that follow from the mean number of `busy` modules.
void add_bandwidth(const Scenario& scenario, double busy, Measurements& values);

/// The measures that follow from `delivered` requests per cycle alone.
Prediction predict_flow(const Scenario& scenario, double delivered);

/// The same where the requests that are not delivered pile up without end.
Prediction predict_overload(const Scenario& scenario, double delivered);

/// What a model of a multistage network finds, each summed over the whole network.
struct NetworkTotals {
  explicit NetworkTotals(std::size_t stages) : occupancy(stages + 1) {}

  double delivered = 0;           ///< Packets per cycle.
  std::vector<double> occupancy;  ///< Mean packets at each level; 0 is the processors' queues.
  double doomed_in_network = 0;   ///< The packets in the network that will be dropped or sent back.
  double doomed = 0;              ///< The packets anywhere that will be dropped.
  std::optional<double> path_delay;
  Measurements details;  ///< The measures of single queues.
};

/// The measures that follow from `totals`, the delays by Little's law. The network is saturated if
/// the processors' queues hold infinitely many packets.
Prediction predict(const Scenario& scenario, const NetworkTotals& totals);

}  // namespace crosspoint
