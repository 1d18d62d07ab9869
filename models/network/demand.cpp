#include "models/network/demand.hpp"

#include "models/programs/program_class.hpp"
#include "scenario/traffic/implied_traffic.hpp"
#include "support/lists.hpp"

namespace crosspoint::network {
namespace {

/// Stands for no time at all, as a share of another, so that rates stay finite.
constexpr double at_once = 1e-9;

/// A clocked processor issues in the cycle after its last one of computing.
double time_to_issue(const Scenario& scenario, double computing) {
  return computing + (scenario.network.clocked() ? 1 : 0);
}

void follow_think_time(Demand& demand) {
  const Scenario& scenario = demand.scenario;
  const Moments interval =
      Moments::of(scenario.processors.think.value(), scenario.network.clocked()) +
      Moments::constant(time_to_issue(scenario, scenario.processors.switching()));
  std::ranges::fill(demand.rates,
                    1 / std::max(interval.mean, at_once * demand.services.front().mean));
  std::ranges::fill(demand.regularities, std::max(1 - interval.variation(), 0.0));
}

/// A program counts as its mean time of computing for each reference, and the mix of its modules.
void follow_programs(Demand& demand) {
  Scenario& scenario = demand.scenario;
  std::vector<TrafficMatrix::Row> rows;
  std::vector<TrafficMatrix::Profile> profiles(scenario.processors.count);
  std::vector<double> references(scenario.module_count());
  demand.services.assign(references.size(), {});
  for (const ProgramClass& group : program_classes(scenario)) {
    TrafficMatrix::Row& row = rows.emplace_back();
    const double weight = group.size() / group.cycle();
    for (std::size_t module = 0; const auto& [visits, work, squared_work] : group.demands) {
      row.push_back(visits);
      references[module] += weight * visits;
      demand.services[module++].mix(weight, {work, squared_work});
    }
    const double visits = sum_of(row);
    const double computing = std::max(group.computing, at_once * group.cycle());
    for (const std::size_t processor : group.processors) {
      profiles[processor].row = rows.size() - 1;
      demand.rates[processor] = visits > 0 ? 1 / time_to_issue(scenario, computing / visits) : 0;
    }
  }
  for (std::size_t module = 0; Moments & service : demand.services) {
    const double count = references[module++];
    service = {ratio_or(service.mean, count, 1), ratio_or(service.square, count, 1)};
  }
  scenario.traffic.pattern = "matrix";
  scenario.traffic.matrix = std::make_shared<TrafficMatrix>(std::move(rows), std::move(profiles));
}

}  // namespace

Demand::Demand(const Scenario& original)
    : scenario(original.traffic.replayed() ? with_implied_traffic(original, {}).value() : original),
      rates(original.processors.count),
      regularities(rates),
      outstanding(as_real(original.processors.most_outstanding())) {
  const bool clocked = scenario.network.clocked();
  for (std::size_t module = 0; module < scenario.module_count(); ++module) {
    services.push_back(Moments::of(scenario.memories.service_of(module), clocked));
  }
  if (scenario.processors.think && !scenario.programmed()) {
    follow_think_time(*this);
    return;
  }
  if (scenario.programmed()) {
    follow_programs(*this);
  } else {
    for (std::size_t processor = 0; double& rate : rates) {
      rate = scenario.processors.load_of(processor++);
    }
  }
  // The time between Bernoulli requests is geometric.
  std::ranges::transform(rates, regularities.begin(),
                         [&](double rate) { return clocked ? std::min(rate, 1.0) : 0; });
}

}  // namespace crosspoint::network
