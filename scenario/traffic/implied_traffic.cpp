#include "scenario/traffic/implied_traffic.hpp"

#include <numeric>

#include "scenario/traffic/patterns.hpp"
#include "scenario/traffic/trace.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// Adds up requests by processor and module. In a large system all processors share one row.
class RequestTally {
 public:
  explicit RequestTally(const Scenario& scenario)
      : rates_(scenario.processors.count),
        rows_(rates_.size() * scenario.module_count() <= most_entries ? rates_.size() : 1,
              TrafficMatrix::Row(scenario.module_count())) {}

  void add(std::size_t processor, std::size_t module, double requests) {
    rates_[processor] += requests;
    rows_[row_of(processor)][module] += requests;
  }

  /// The loads are the requests over `time`. Empty if there was no request.
  std::optional<Scenario> in_place_of_workload(Scenario scenario, double time = 1) && {
    if (std::ranges::max(rates_) == 0) {
      return std::nullopt;
    }
    std::vector<TrafficMatrix::Profile> profiles;
    while (profiles.size() < rates_.size()) {
      profiles.push_back({row_of(profiles.size())});
    }
    std::ranges::for_each(rates_, [time](double& rate) { rate /= time; });
    scenario.processors.programs = {};
    scenario.processors.load = std::move(rates_);
    scenario.traffic.pattern = "matrix";
    scenario.traffic.matrix =
        std::make_shared<TrafficMatrix>(std::move(rows_), std::move(profiles));
    return scenario;
  }

 private:
  static constexpr std::size_t most_entries = std::size_t{1} << 22U;

  std::size_t row_of(std::size_t processor) const { return rows_.size() > 1 ? processor : 0; }

  std::vector<double> rates_;
  std::vector<TrafficMatrix::Row> rows_;
};

std::optional<Scenario> implied_by_trace(const Scenario& scenario) {
  RequestTally tally(scenario);
  const Trace& trace = *scenario.traffic.trace;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    Trace::Cursor cursor(trace, processor);
    while (const auto record = cursor.next()) {
      tally.add(processor, trace.module_of(*record, scenario.traffic, scenario.module_count()), 1);
    }
  }
  const std::uint64_t last_cycle = Trace::cycle_of(trace.totals().final_tick, scenario.traffic);
  return std::move(tally).in_place_of_workload(scenario, static_cast<double>(last_cycle) + 1);
}

/// Calls `visit(module, probability)` for the modules that a state references.
void for_each_module(const ProgramState& state, const TrafficMatrix& matrix, std::size_t processor,
                     auto visit) {
  if (!state.module) {
    for (std::size_t module = 0; module < matrix.modules(); ++module) {
      visit(module, matrix.probability(processor, module));
    }
    return;
  }
  const Time& modules = *state.module;
  for (std::size_t index = 0; index < modules.values.size(); ++index) {
    visit(static_cast<std::size_t>(modules.values[index]),
          modules.kind == Time::Kind::listed ? modules.probabilities[index] : 1);
  }
}

std::optional<Scenario> implied_by_programs(Scenario scenario, const Measurements& values) {
  const Programs& programs = scenario.processors.programs;
  const auto assignment = programs.assignment(scenario.processors.count);
  const auto matrix = traffic_matrix(scenario);
  std::vector<double> runners(programs.all.size());
  std::ranges::for_each(assignment, [&](std::size_t program) { ++runners[program]; });
  RequestTally tally(scenario);
  std::vector<double> requests(scenario.module_count());
  std::vector<double> work(requests);
  for (std::size_t processor = 0; processor < assignment.size(); ++processor) {
    throw_if_cancelled();
    const std::size_t program = assignment[processor];
    for (std::size_t index = 0; const ProgramState& state : programs.all[program].states) {
      const auto visits = values.find(
          {.quantity = Quantity::visit_rate, .label = programs.label(program, index++)});
      if (state.kind == ProgramState::Kind::reference && visits != values.end()) {
        for_each_module(state, *matrix, processor, [&](std::size_t module, double probability) {
          const double rate =
              visits->second / runners[program] * probability * static_cast<double>(state.requests);
          tally.add(processor, module, rate);
          requests[module] += rate;
          work[module] += rate * state.time_at(module).mean();
        });
      }
    }
  }
  scenario.memories.service.clear();
  for (std::size_t module = 0; module < work.size(); ++module) {
    scenario.memories.service.push_back(
        Time::of(requests[module] > 0 ? work[module] / requests[module] : 1));
  }
  return std::move(tally).in_place_of_workload(scenario);
}

}  // namespace

std::optional<Scenario> with_implied_traffic(const Scenario& scenario, const Measurements& values) {
  if (scenario.traffic.replayed()) {
    return implied_by_trace(scenario);
  }
  if (scenario.programmed()) {
    return implied_by_programs(scenario, values);
  }
  Scenario implied = scenario;
  if (const auto combined = values.find({Quantity::combined});
      combined != values.end() && combined->second < 1) {
    // A sample can have a few more hot requests than the scenario's share.
    implied.traffic.fraction =
        std::max(0.0, (scenario.traffic.fraction - combined->second) / (1 - combined->second));
  }
  return implied;
}

}  // namespace crosspoint
