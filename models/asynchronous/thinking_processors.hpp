// What the models of closed asynchronous systems share. Each processor thinks, and then waits for
// the answer to its one request.
#pragma once

#include <algorithm>

#include "models/assumptions.hpp"

namespace crosspoint {

/// It leaves the topology, the switching, the bus control, the pattern and tasks to the model.
inline Accepts needs_thinking_processors() {
  const auto has_one_request = [](const Scenario& scenario) {
    return !scenario.is_machine() && !scenario.programmed() &&
           scenario.processors.most_outstanding() == scenario.processors.tasks;
  };
  return {needs_words("network.timing", {"asynchronous"}, "asynchronous timing"),
          needs(has_one_request, "thinking processors with one outstanding request"),
          needs_alike_processors(), needs_random_traffic(),
          takes_keys({"network.transfer", "network.replies", "processors.think",
                      "processors.outstanding", "memories.service"})};
}

/// Queues have a product form only if their services and transfers are exponential.
inline Fit assess_product_form(const Scenario& scenario) {
  const auto is_exponential = [](const Time& time) { return time.kind == Time::Kind::exponential; };
  const Network& network = scenario.network;
  if (scenario.processors.multiprogrammed() && !is_exponential(*scenario.processors.think)) {
    return Fit::approximate("is exact only for tasks that think for exponential times");
  }
  return std::ranges::all_of(scenario.memories.service, is_exponential) &&
                 (!network.has_transfers() || is_exponential(network.transfer_time()))
             ? Fit::exact()
             : Fit::approximate("is exact only for exponential services and transfers");
}

inline bool has_one_service(const Scenario& scenario) {
  const auto& services = scenario.memories.service;
  return std::ranges::adjacent_find(services, std::not_equal_to{}) == services.end();
}

inline double mean_think(const Scenario& scenario) {
  return scenario.processors.think ? scenario.processors.think->mean()
                                   : 1 / scenario.processors.load_of(0);
}

/// The measures that follow from the accesses of each processor per time unit. With several tasks
/// those do not imply the delay, and `common_delay` gives it for all.
Prediction predict_closed(const Scenario& scenario, const std::vector<double>& rates,
                          std::optional<double> common_delay = {});

}  // namespace crosspoint
