// One bus, or one module, for circuits whose losers repeat. It serves whenever a request waits,
// whichever that is. So the number of requests in the cycles in which it can be given out is a
// Markov chain, for any distribution of the service.
#include <cmath>
#include <numeric>

#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/terminal_measures.hpp"
#include "models/unbuffered/circuit.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// A geometric time is cut off where e^-36 of it is left, which is below the precision of a double.
double count_durations(const Time& service) {
  if (service.kind == Time::Kind::geometric) {
    return std::ceil(36 * service.mean());
  }
  return service.kind == Time::Kind::uniform ? service.values[1] - service.values[0] + 1
                                             : static_cast<double>(service.values.size());
}

/// The cycles of one of those durations, and its probability.
std::pair<double, double> nth_duration(const Time& service, std::size_t index) {
  const auto step = static_cast<double>(index);
  if (service.kind == Time::Kind::geometric) {
    return {1 + step, std::pow(1 - 1 / service.mean(), step) / service.mean()};
  }
  if (service.kind == Time::Kind::uniform) {
    return {service.values[0] + step, 1 / count_durations(service)};
  }
  return {service.values[index], service.probabilities.empty() ? 1 : service.probabilities[index]};
}

/// From `requests` at the start of a service to those in the cycle after its end.
std::vector<double> requests_after_service(const Scenario& scenario, std::size_t requests) {
  const Time& service = scenario.memories.service_of(0);
  const Pacing pacing = pacing_of(scenario.processors);
  const double winner = pacing.winners_pause ? 0 : pacing.rate;
  const std::size_t free = scenario.processors.count - requests;
  const auto durations = static_cast<std::size_t>(count_durations(service));
  std::vector<double> next(scenario.processors.count + 1);
  for (std::size_t index = 0; index < durations; ++index) {
    const auto [cycles, share] = nth_duration(service, index);
    const auto joining = binomial_distribution(free, at_least_one(pacing.rate, cycles));
    for (std::size_t count = 0; count <= free; ++count) {
      next[requests + count - 1] += share * joining[count] * (1 - winner);
      next[requests + count] += share * joining[count] * winner;
    }
  }
  return next;
}

Prediction solve_single_bus(const Scenario& scenario) {
  const std::size_t processors = scenario.processors.count;
  Branches branches{binomial_distribution(processors, pacing_of(scenario.processors).rate)};
  for (std::size_t requests = 1; requests <= processors; ++requests) {
    throw_if_cancelled();
    branches.push_back(requests_after_service(scenario, requests));
  }
  const std::vector<double> steady = steady_distribution(std::move(branches));
  const double serving = std::accumulate(steady.begin() + 1, steady.end(), 0.0);
  Prediction result = predict_repeating(
      scenario, serving / (steady[0] + serving * scenario.memories.service_of(0).mean()));
  add_repeating_terminals(
      scenario, std::vector(processors, result.values.at({Quantity::throughput})), result.values);
  return result;
}

double seconds_for_single_bus(const Scenario& scenario) {
  const auto states = static_cast<double>(scenario.processors.count + 1);
  const double durations = count_durations(scenario.memories.service_of(0));
  return states * (durations * (1e-7 + 1e-8 * states) + 3e-10 * states * states);
}

bool has_one_server(const Scenario& scenario) {
  return scenario.module_count() == 1 ||
         (scenario.network.on_buses() && scenario.network.buses == 1);
}

}  // namespace

Model single_bus_model() {
  constexpr std::size_t most_processors = 1024;
  return {
      .name = "single-bus",
      .citation = "Crosspoint",
      .summary = "The exact chain of circuits that repeat on one bus or module, for any service.",
      .accepts = {needs_repeating_circuits(),
                  needs_words("network.topology", {"bus", "crossbar"}, "buses or a crossbar"),
                  needs(has_one_server, "a single bus or module"), needs_alike_processors(),
                  needs_geometric_pauses(), needs_one_service(),
                  needs([](const Scenario& s) { return s.processors.count <= most_processors; },
                        "at most 1,024 processors"),
                  needs_words("network.arbiter", fair_arbiters(), "fair arbiters"),
                  takes_any_matrix()},
      .assess = always_exact,
      .solve = solve_single_bus,
      .seconds = seconds_for_single_bus};
}

}  // namespace crosspoint
