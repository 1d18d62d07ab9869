#include "models/terminal_measures.hpp"

#include "models/assumptions.hpp"
#include "models/unbuffered/circuit.hpp"
#include "scenario/traffic/traffic_parts.hpp"

namespace crosspoint {
namespace {

/// Whether each processor has a favourite of its own, and the network treats all such pairs alike.
bool has_alike_favourites(const Scenario& scenario) {
  if (scenario.traffic.pattern != "favourite" || !scenario.has_shape() ||
      scenario.processors.count != scenario.module_count()) {
    return false;
  }
  const Shape shape = scenario.shape();
  return shape.all_switches_are(shape.switches.front());
}

/// One path between each pair, or parallel links or copies of it that no processor prefers.
bool has_alike_paths(const Scenario& scenario) {
  const Network& network = scenario.network;
  return scenario.has_shape() || (network.topology->shape != nullptr && network.extra_stages == 0 &&
                                  !network.failed_links.any() && is_drawn(network.path_choice));
}

bool has_alike_terminals(const Scenario& scenario) {
  if (scenario.is_machine() || !scenario.network.clocked() || scenario.programmed() ||
      scenario.traffic.has_messages() || scenario.can_starve()) {
    return false;
  }
  return (scenario.processors.think || has_one_load(scenario)) &&
         scenario.memories.service.size() == 1 && has_alike_paths(scenario) &&
         (scenario.traffic.pattern == "uniform" || has_alike_favourites(scenario));
}

/// Gives `count` components `factor` times the `mean`, if the model has that and they have no
/// value.
void copy_mean(Quantity mean, Quantity each, std::size_t count, Measurements& values,
               double factor = 1) {
  if (const auto found = values.find({mean}); found != values.end()) {
    for (std::size_t index = 0; index < count; ++index) {
      values.try_emplace({each, index}, factor * found->second);
    }
  }
}

void copy_means(const Scenario& scenario, Measurements& values) {
  using enum Quantity;
  const std::size_t processors = scenario.processors.count;
  if (scenario.observe.processors) {
    copy_mean(throughput, processor_throughput, processors, values);
    copy_mean(acceptance, processor_acceptance, processors, values);
    copy_mean(grant_probability, processor_grant_probability, processors, values);
    copy_mean(delay, processor_delay, processors, values);
  }
  if (scenario.observe.modules) {
    const std::size_t modules = scenario.module_count();
    const double share = 1 / static_cast<double>(modules);
    copy_mean(throughput, module_throughput, modules, values,
              share * static_cast<double>(processors));
    copy_mean(bandwidth, module_utilization, modules, values, share);
  }
}

}  // namespace

void add_processor(const Scenario& scenario, std::size_t processor, double throughput,
                   std::optional<double> delay, Measurements& values) {
  if (!scenario.observe.processors || scenario.can_starve()) {
    return;
  }
  values[{Quantity::processor_throughput, processor}] = throughput;
  if (throughput == 0) {
    return;
  }
  if (scenario.network.packets() || !scenario.processors.retains()) {
    values[{Quantity::processor_acceptance, processor}] =
        throughput / scenario.processors.load_of(processor);
  }
  if (delay) {
    values[{Quantity::processor_delay, processor}] = *delay;
  }
}

void add_module(const Scenario& scenario, std::size_t module, double throughput,
                Measurements& values) {
  if (scenario.observe.modules) {
    values[{Quantity::module_throughput, module}] = throughput;
    values[{Quantity::module_utilization, module}] =
        throughput * scenario.memories.service_of(module).mean();
  }
}

void add_repeating_terminals(const Scenario& scenario, const std::vector<double>& throughputs,
                             Measurements& values) {
  for (std::size_t processor = 0; processor < throughputs.size(); ++processor) {
    const double throughput = throughputs[processor];
    add_processor(scenario, processor, throughput,
                  1 / throughput - mean_pause(scenario.processors, processor), values);
  }
  if (scenario.observe.modules) {
    const std::vector<double> rates = TrafficParts(scenario).module_rates(
        [&](std::size_t processor) { return throughputs[processor]; });
    for (std::size_t module = 0; module < rates.size(); ++module) {
      add_module(scenario, module, rates[module], values);
    }
  }
}

Model with_alike_terminals(Model model) {
  model.solve = [solve = std::move(model.solve)](const Scenario& scenario) {
    Prediction prediction = solve(scenario);
    if ((scenario.observe.processors || scenario.observe.modules) &&
        has_alike_terminals(scenario)) {
      copy_means(scenario, prediction.values);
    }
    return prediction;
  };
  return model;
}

}  // namespace crosspoint
