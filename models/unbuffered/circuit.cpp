#include "models/unbuffered/circuit.hpp"

#include <algorithm>

#include "models/numerics/boost_math.hpp"

namespace crosspoint {
namespace {

bool losers_repeat(const Scenario& scenario) {
  return !scenario.network.packets() && scenario.processors.retains();
}

bool has_geometric_pauses(const Scenario& scenario) {
  const auto& think = scenario.processors.think;
  return !think || think->kind == Time::Kind::geometric || think == Time::of(0) ||
         think == Time::of(1);
}

}  // namespace

Accepts needs_no_buffers() {
  const auto has_no_buffers = [](const Scenario& scenario) {
    const Network& network = scenario.network;
    return !network.buffered() && !(network.packets() && network.on_buses());
  };
  return {
      needs(has_no_buffers, "circuit switching or unbuffered switches"),
      needs_random_traffic(),
      takes_words("network.timing", {"clocked"}),
      takes_words("network.switching", {"packet", "circuit"}),
      takes_words("network.switch", {"unbuffered"}),
      takes_words("network.routing", {"tag"}),
      takes_keys({"processors.queue"}),
      where(has_word("network.switching", {"circuit"}), takes_keys({"processors.outstanding"}))};
}

Accepts needs_dropped_losers() {
  return needs(std::not_fn(losers_repeat), "processors that neither queue nor stall");
}

Fit assess_dropping(const Scenario& scenario) {
  return losers_repeat(scenario)
             ? Fit::approximate("drops the losers, which here repeat their requests")
             : Fit::exact();
}

Accepts needs_repeating_circuits() {
  return {needs_words("network.switching", {"circuit"}, "circuit switching"),
          needs([](const Scenario& s) { return s.processors.most_outstanding() == 1; },
                "one outstanding request per processor"),
          needs_random_traffic(), takes_words("network.timing", {"clocked"}),
          takes_keys({"processors.outstanding", "processors.think"})};
}

Accepts needs_uniform_repeats(const std::string& topology) {
  return {needs_repeating_circuits(), needs_topology(topology), needs_alike_processors(),
          needs_pattern("uniform"), takes_work_conserving_arbiters()};
}

Accepts needs_geometric_pauses() {
  return needs(has_geometric_pauses, "a geometric processors.think");
}

Pacing pacing_of(const Processors& processors) {
  const auto& think = processors.think;
  return think ? Pacing{1 / std::max(think->mean(), 1.0), think->mean() > 0}
               : Pacing{processors.load_of(0)};
}

Accepts needs_one_service() {
  return {needs([](const Scenario& s) { return s.memories.service.size() == 1; },
                "one memories.service for all modules"),
          takes_keys({"memories.service"})};
}

Accepts needs_slow_service() {
  return {needs([](const Scenario& s) { return s.memories.slow(); }, "a memories.service above 1"),
          needs_one_service()};
}

bool has_geometric_service(const Scenario& scenario) {
  return !scenario.memories.slow() || scenario.memories.service_of(0).kind == Time::Kind::geometric;
}

std::size_t most_connections(const Scenario& scenario) {
  const std::size_t ports = std::min(scenario.processors.count, scenario.module_count());
  return scenario.network.on_buses() ? std::min(ports, scenario.network.buses) : ports;
}

Prediction predict_dropping(const Scenario& scenario, double delivered) {
  Prediction result = predict_flow(scenario, delivered);
  const double accepted = delivered / offered_load(scenario.processors);
  result.values[{Quantity::grant_probability}] = accepted;
  if (!losers_repeat(scenario)) {
    const double transit = scenario.network.packets()
                               ? static_cast<double>(scenario.shape().stages())
                               : scenario.memories.service_of(0).mean();
    result.values[{Quantity::acceptance}] = accepted;
    result.values[{Quantity::delay}] = transit + (scenario.queue_adds_a_cycle() ? 1 : 0);
  }
  return result;
}

double mean_pause(const Processors& processors, std::size_t processor) {
  return processors.think ? processors.think->mean() : 1 / processors.load_of(processor) - 1;
}

Prediction predict_repeating(const Scenario& scenario, double delivered,
                             std::optional<double> pausing) {
  Prediction result = predict_flow(scenario, delivered);
  const double throughput = result.values.at({Quantity::throughput});
  const auto processors = static_cast<double>(scenario.processors.count);
  const auto& loads = scenario.processors.load;
  const double idle = loads.size() > 1 ? static_cast<double>(std::ranges::count(loads, 0)) : 0;
  const double pause = pausing ? (*pausing + idle) / delivered : mean_pause(scenario.processors);
  const double delay = processors / delivered - pause;
  result.values[{Quantity::delay}] = delay;
  // A request bids in each cycle that it waits, and in the first of its service.
  result.values[{Quantity::grant_probability}] =
      1 / (delay - (scenario.memories.service_of(0).mean() - 1));
  // With a load, the cycle that issues a request counts as computing.
  result.values[{Quantity::processor_utilization}] =
      throughput * (pause + (scenario.processors.think ? 0 : 1));
  return result;
}

Prediction predict_rate_adjusted(const Scenario& scenario,
                                 const std::function<double(double)>& bandwidth_at) {
  // In each cycle a processor either bids or pauses after a grant, so these shares sum to 1.
  const double pause = mean_pause(scenario.processors);
  const auto processors = static_cast<double>(scenario.processors.count);
  const double rate = increasing_root(
      [&](double bids) { return bids + pause * bandwidth_at(bids) / processors - 1; }, 0, 1);
  return predict_repeating(scenario, bandwidth_at(rate));
}

}  // namespace crosspoint
