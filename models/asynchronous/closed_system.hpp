// What the models of asynchronous systems share in which each processor waits for its one request.
#pragma once

#include "models/assumptions.hpp"

namespace crosspoint {

/// Adds the needs and keys that all these models have to `needs` and `known_keys`. Queues of
/// product form are exact only for exponential services and transfers.
Fit fit_closed(const Scenario& scenario, std::initializer_list<Need> needs,
               std::vector<std::string_view> known_keys, const Fit& if_exponential);

Need has_one_service(const Scenario& scenario);

double mean_think(const Scenario& scenario);

/// The measures that follow from `rate` accesses per time unit, which take a module `service` each.
Prediction predict_closed(const Scenario& scenario, double rate, double service);

}  // namespace crosspoint
