#include "sim/async/ledger.hpp"

#include <numeric>

#include <algorithm>
#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

/// Calls `visit` with every number of the ledger but the histogram's, always in the same order.
void for_each_number(auto& ledger, auto visit) {
  auto& programs = ledger.programs;
  for (auto* number :
       {&ledger.time, &ledger.generated, &ledger.refusals, &ledger.lost, &ledger.completed,
        &ledger.delay, &ledger.waiting, &ledger.computing, &ledger.presence, &ledger.busy_buses,
        &ledger.in_system, &ledger.longest_queue, &programs.rounds, &programs.time_of_rounds}) {
    visit(*number);
  }
  for (auto* list : {&ledger.module_served, &ledger.module_busy, &ledger.module_presence,
                     &ledger.processor_generated, &ledger.processor_completed,
                     &ledger.processor_delay, &programs.visits, &programs.time_in_state,
                     &programs.waiting, &programs.endings, &programs.time_to_end}) {
    std::ranges::for_each(*list, visit);
  }
}

double sum(const std::vector<double>& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

void add_totals(const Scenario& scenario, const Ledger& ledger, Details& details) {
  const double processor_time = ledger.time * static_cast<double>(scenario.processors.count);
  const double module_time = ledger.time * static_cast<double>(scenario.module_count());
  auto& ratios = details.ratios;
  ratios = {{{throughput}, ledger.completed, processor_time},
            {{bandwidth}, sum(ledger.module_busy), ledger.time},
            {{acceptance}, ledger.completed, ledger.generated},
            {{grant_probability}, ledger.completed, ledger.completed + ledger.refusals},
            {{delay}, ledger.delay, ledger.completed},
            {{waiting}, ledger.waiting, ledger.completed},
            {{memory_utilization}, sum(ledger.module_busy), module_time},
            {{memory_queue}, sum(ledger.module_presence), module_time}};
  if (scenario.can_starve()) {
    details.completed = ledger.processor_completed;
  }
  if (scenario.network.on_buses()) {
    ratios.push_back({{bus_utilization},
                      ledger.busy_buses,
                      ledger.time * static_cast<double>(scenario.network.buses)});
  }
  for (std::size_t length = 0; length < ledger.time_with_length.size(); ++length) {
    ratios.push_back(
        {{length_probability, length, 0, "module"}, ledger.time_with_length[length], module_time});
  }
  if (scenario.programmed()) {
    ledger.programs.add_measures(scenario, ledger.time, details);
  } else if (scenario.processors.stalls()) {
    ratios.push_back({{processor_utilization}, ledger.computing, processor_time});
  }
}

void add_components(const Observation& observe, const Ledger& ledger, Details& details) {
  auto& ratios = details.ratios;
  for (std::size_t index = 0; observe.modules && index < ledger.module_busy.size(); ++index) {
    ratios.push_back({{module_throughput, index}, ledger.module_served[index], ledger.time});
    ratios.push_back({{module_utilization, index}, ledger.module_busy[index], ledger.time});
    ratios.push_back({{module_queue, index}, ledger.module_presence[index], ledger.time});
  }
  for (std::size_t index = 0; observe.processors && index < ledger.processor_delay.size();
       ++index) {
    const double completed = ledger.processor_completed[index];
    ratios.push_back({{processor_throughput, index}, completed, ledger.time});
    ratios.push_back({{processor_acceptance, index}, completed, ledger.processor_generated[index]});
    ratios.push_back({{processor_delay, index}, ledger.processor_delay[index], completed});
  }
}

}  // namespace

Ledger::Ledger(const Scenario& scenario, double delay_resolution)
    : time_with_length(scenario.observe.lengths ? *scenario.observe.lengths + 1 : 0),
      module_served(scenario.module_count()),
      module_busy(module_served),
      module_presence(module_served),
      processor_generated(scenario.processors.count),
      processor_completed(processor_generated),
      processor_delay(processor_generated),
      programs(scenario),
      steps_per_time_(1 / delay_resolution) {}

std::vector<double> Ledger::pack() const {
  std::vector<double> numbers;
  for_each_number(*this, [&](double number) { numbers.push_back(number); });
  numbers.insert(numbers.end(), delays.buckets().begin(), delays.buckets().end());
  return numbers;
}

void Ledger::unpack(const std::vector<double>& numbers) {
  auto next = numbers.begin();
  for_each_number(*this, [&](double& number) { number = *next++; });
  delays = DelayHistogram({next, numbers.end()});
}

LedgerEngine::LedgerEngine(const Scenario& scenario)
    : scenario_(&scenario), tick_(Ticks(scenario).duration) {}

Counts LedgerEngine::counts(std::size_t /*index*/) const {
  const auto whole = [](double number) { return static_cast<std::uint64_t>(number); };
  return {.cycles = ticks_,
          .lost_requests = whole(ledger().lost),
          .requests = whole(ledger().generated),
          .generated = whole(ledger().generated),
          .lost = whole(ledger().lost),
          .delivered = whole(ledger().completed),
          .elsewhere = whole(ledger().presence / tick_),
          .in_network = whole(ledger().in_system),
          .longest_queue = whole(ledger().longest_queue)};
}

Details LedgerEngine::details(std::size_t /*index*/) const {
  Details result;
  add_totals(*scenario_, ledger(), result);
  add_components(scenario_->observe, ledger(), result);
  return result;
}

}  // namespace crosspoint
