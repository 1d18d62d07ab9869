// What the models of closed asynchronous systems share. Each processor thinks, and then waits for
// the answer to its one request.
#pragma once

#include "models/assumptions.hpp"

namespace crosspoint {

/// It leaves the topology, the switching, the bus control and the pattern to the model.
Accepts needs_thinking_processors();

/// Queues have a product form only if their services and transfers are exponential.
Fit assess_product_form(const Scenario& scenario);

bool has_one_service(const Scenario& scenario);

double mean_think(const Scenario& scenario);

/// The measures that follow from `rate` accesses per time unit, which take a module `service` each.
Prediction predict_closed(const Scenario& scenario, double rate, double service);

}  // namespace crosspoint
