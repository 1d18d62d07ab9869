// The general model. Every buffer, output, bus and module is a station with a chain of its own. A
// packet that finds the next station full lengthens the service of the one that it is in, and
// Little's law closes the loop over the processors' outstanding requests.
// docs/theory/queueing-network.md gives the equations.
#include "models/network/queueing_network.hpp"

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/network/layout/routes.hpp"
#include "models/network/measures.hpp"
#include "models/network/sweeps.hpp"
#include "models/network/trips.hpp"
#include "models/network/workload_layer.hpp"
#include "models/programs/signal_waits.hpp"

namespace crosspoint::network {
namespace {

/// Roughly the work that a system makes, found from its sizes alone.
struct Effort {
  explicit Effort(const Scenario& scenario) {
    const Census census = scenario.census();
    const double directions = scenario.network.replied() ? 2 : 1;
    const double links = directions * as_real(census.ports());
    const double pairs = directions * as_real(scenario.processors.count * scenario.module_count());
    const std::string& pattern = scenario.traffic.pattern;
    const bool by_pair = pattern == "matrix" || scenario.traffic.replayed() ||
                         scenario.programmed() || scenario.network.failed_links.any() ||
                         follows_each_pair(scenario);
    // With several paths, the packets of one source reach a share of all links.
    const double spread = std::max(pairs, as_real(scenario.processors.count) * links / 4);
    streams = by_pair ? 2 * (scenario.network.may_have_several_paths() ? spread : pairs) : links;
    const bool is_even = !by_pair && scenario.processors.load.size() <= 1 &&
                         scenario.memories.service.size() == 1 &&
                         (pattern == "uniform" || pattern == "hot-spot" || pattern == "stream");
    const bool shares_routes = scenario.has_shape() && is_even;
    seconds = 2e-6 * streams + (shares_routes ? 0 : 3e-8 * pairs + 1e-5 * links);
    seconds *= passes_of(scenario);
  }

  double streams;
  double seconds;
};

Fit assess_network(const Scenario& scenario) {
  constexpr double most_streams = 5e6;  // They take about 200 bytes each.
  if (Effort(scenario).streams > most_streams) {
    return Fit::none("needs a smaller system, or simpler traffic");
  }
  std::string reason = "takes each queue on its own";
  reason += scenario.traffic.replayed() ? ", and the trace as random traffic" : "";
  reason += scenario.can_starve() ? ", and lets no request starve" : "";
  return Fit::approximate(reason);
}

/// Each trial is a whole solution, so a system with many unlike stations is left to a search.
void add_saturation_load(const Demand& demand, const Stations& stations, Measurements& values) {
  constexpr std::size_t most_streams = 500;
  const Scenario& scenario = demand.scenario;
  if (has_one_load(scenario) && scenario.can_saturate() && !scenario.can_lose() &&
      stations.stream_count() <= most_streams) {
    const double most_answers =
        scenario.has_return_queues() ? 1 / scenario.processors.return_service->mean() : HUGE_VAL;
    values[{Quantity::saturation_load}] =
        std::min(saturating_scale(demand, stations) * demand.rates.front(), most_answers);
  }
}

/// The share of time that the busiest return queue would serve, if its processor does not stall.
double load_of_return_queues(const State& state) {
  const Scenario& scenario = state.demand.scenario;
  double highest = 0;
  if (scenario.has_return_queues() && !state.demand.stalls()) {
    for (std::size_t index = 0; const Trip& trip : trips_of(state)) {
      highest = std::max(highest, *state.rates[index++] * trip.completed());
    }
    highest *= scenario.processors.return_service->mean();
  }
  return highest;
}

Prediction solve_network(const Scenario& scenario) {
  if (scenario.runs_tasks()) {
    return solve_in_layers(scenario);
  }
  const Demand demand(scenario);
  const Stations stations(demand);
  if (stations.modules.empty()) {  // Failed links have cut off every pair.
    return {Prediction::Status::solved, {{{Quantity::throughput}, 0}}};
  }
  State state(demand, stations);
  if (!settle(state)) {
    return {state.is_saturated() && scenario.can_saturate() ? Prediction::Status::saturated
                                                            : Prediction::Status::not_converged};
  }
  if (load_of_return_queues(state) >= 1) {
    return {Prediction::Status::saturated};
  }
  Prediction prediction{
      state.is_saturated() ? Prediction::Status::saturated : Prediction::Status::solved,
      measures_of(state)};
  if (scenario.load_driven()) {
    add_saturation_load(demand, stations, prediction.values);
  }
  return prediction;
}

Accepts accepted_systems() {
  // Tasks that end, or wait for one that has, leave the others more and more room.
  const auto ends_alone = [](const Scenario& scenario) {
    return scenario.processors.has_potential() ||
           std::ranges::none_of(scenario.processors.programs.all, &Program::ends);
  };
  // A request is lost with any one of its packets, which do not share their fate here.
  const auto keeps_requests_whole = [](const Scenario& s) {
    const bool travel_together = !s.network.packets() && !s.processors.queued();
    return !s.traffic.has_messages() || !s.can_lose() || travel_together;
  };
  return {
      needs(std::not_fn(&Scenario::is_machine), "a network, not a machine of banks"),
      needs([](const Scenario& s) { return !s.network.on_platform(); },
            "switches or buses, not a platform"),
      needs(keeps_requests_whole, "requests of one packet, or a system that loses none"),
      needs(ends_alone, "one task and no signals in programs that have a final state"),
      needs([](const Scenario& s) { return has_locks_and_pipelines_only(s.processors.programs); },
            "signals that flow one way, or that one program uses as a lock"),
      needs(
          [](const Scenario& s) {
            return !s.network.combines() || s.network.wait_buffer == unbounded;
          },
          "an unbounded network.wait_buffer"),
      where([](const Scenario& s) { return s.network.packet_switches(); },
            needs_tag_routing("it follows each packet to its module")),
      takes_common_keys(),
      takes_clocked_networks(),
      takes_words("network.timing", {"asynchronous"}),
      takes_words("network.control", {"central", "token", "daisy-chain"}),
      takes_words("traffic.mapping", {"block"}),
      takes_keys({"network.control_delay", "memories.retry", "processors.program",
                  "processors.tasks", "processors.switch_time", "processors.weights",
                  "processors.return_service", "traffic.word"})};
}

}  // namespace
}  // namespace crosspoint::network

namespace crosspoint {

Model queueing_network_model() {
  return {.name = "queueing-network",
          .citation = "Crosspoint",
          .summary =
              "The general model: any network as queues that block each other, loaded by the "
              "traffic on each link.",
          .accepts = network::accepted_systems(),
          .assess = network::assess_network,
          .solve = network::solve_network,
          .seconds = [](const Scenario& scenario) { return network::Effort(scenario).seconds; }};
}

bool takes_more_load(const Scenario& scenario, double factor) {
  constexpr double most_seconds = 5;
  constexpr double least_completed = 0.95;
  const Model& model = model_named("queueing-network");
  if (!model.fit(scenario).usable() || model.seconds(scenario) > most_seconds) {
    return false;
  }
  const network::Demand demand(scenario);
  const network::Stations stations(demand);
  network::State state(demand, stations, factor);
  const double offered = factor * demand.total_rate() / network::as_real(demand.rates.size());
  return settle(state) && !state.is_saturated() && network::load_of_return_queues(state) < 1 &&
         mean_trip(state, trips_of(state)).served > least_completed * offered;
}

}  // namespace crosspoint
