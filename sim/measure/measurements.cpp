#include "sim/measure/measurements.hpp"

#include <algorithm>
#include <cmath>

#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

double ratio(std::uint64_t sum, std::uint64_t count) {
  return count == 0 ? std::nan("") : static_cast<double>(sum) / static_cast<double>(count);
}

double percentile(const DelayHistogram& delays, std::uint64_t percent) {
  return delays.packets() == 0 ? std::nan("") : delays.percentile(percent);
}

DelayHistogram since(const DelayHistogram& start, DelayHistogram end) {
  return end -= start;
}

/// The requests per unit of time that a processor would complete if it never had to wait.
double demand_of(const Scenario& scenario, std::size_t processor) {
  const Processors& processors = scenario.processors;
  if (!scenario.load_driven()) {
    return 1;
  }
  const auto outstanding = static_cast<double>(processors.most_outstanding());
  return std::min(processors.load_of(processor), outstanding / empty_round_trip(scenario));
}

/// A processor's due is what it would complete if it were served as well as the best served one.
double starved_share(const Scenario& scenario, const std::vector<double>& completed) {
  constexpr double least_telling_count = 20;
  std::vector<double> demands;
  double best = 0;
  for (std::size_t processor = 0; processor < completed.size(); ++processor) {
    const bool as_before = processor > 0 && scenario.processors.load.size() <= 1;
    demands.push_back(as_before ? demands.back() : demand_of(scenario, processor));
    if (completed[processor] >= least_telling_count) {
      best = std::max(best, completed[processor] / demands.back());
    }
  }
  std::uint64_t starved = 0;
  for (std::size_t processor = 0; processor < completed.size(); ++processor) {
    const double due = best * demands[processor];
    starved += due >= least_telling_count && completed[processor] < due / 100 ? 1 : 0;
  }
  return ratio(starved, completed.size());
}

class Stretch {
 public:
  Stretch(const Scenario& scenario, const Tally& start, const Tally& end)
      : scenario_(&scenario),
        start_(&start),
        end_(&end),
        delays_(since(start.delays, end.delays)) {}

  void add_flows(Measurements& result) const {
    result[{throughput}] = per_cycle(delays_.packets(), scenario_->processors.count);
    result[{bandwidth}] = per_cycle(gain(&Counts::busy_modules), 1);
    result[{acceptance}] = ratio(delays_.packets(), gain(&Counts::requests));
    // A circuit carries all packets of a request on one attempt.
    const double packets_granted =
        static_cast<double>(gain(&Counts::delivered) + end_->counts.in_network) -
        static_cast<double>(start_->counts.in_network);
    const double granted =
        scenario_->network.packets() ? packets_granted : static_cast<double>(delays_.packets());
    result[{grant_probability}] = gain(&Counts::attempts) == 0
                                      ? std::nan("")
                                      : granted / static_cast<double>(gain(&Counts::attempts));
    if (scenario_->traffic.replayed()) {
      // The last reply arrives as its cycle begins.
      const std::uint64_t cycles = end_->counts.cycles - (scenario_->network.replied() ? 1 : 0);
      const bool all_done = end_->counts.finished && end_->counts.lost == 0;
      result[{completion_time}] = all_done ? static_cast<double>(cycles) : std::nan("");
    }
  }

  void add_unserved(Measurements& result) const {
    if (scenario_->can_lose()) {
      result[{loss_probability}] = ratio(gain(&Counts::lost_requests), gain(&Counts::requests));
    }
    if (scenario_->can_starve()) {
      std::vector<double> completed = end_->details.completed;
      std::ranges::transform(completed, start_->details.completed, completed.begin(), std::minus{});
      result[{starvation}] = starved_share(*scenario_, completed);
    }
  }

  void add_delays(Measurements& result) const {
    result[{delay}] = ratio(delays_.total_delay(), delays_.packets());
    result[{network_delay}] = ratio(gain(&Counts::network_delay), gain(&Counts::delivered));
    if (!scenario_->traffic.has_messages()) {
      result[{waiting}] = ratio(delays_.total_delay() - gain(&Counts::service), delays_.packets()) -
                          empty_transit(*scenario_);
    }
  }

  void add_percentiles(Measurements& result) const {
    const double step = delay_resolution(*scenario_);
    result[{delay_p50}] = step * percentile(delays_, 50);
    result[{delay_p95}] = step * percentile(delays_, 95);
    result[{delay_p99}] = step * percentile(delays_, 99);
  }

  void add_terminals(Measurements& result) const {
    const Processors& processors = scenario_->processors;
    if (processors.stalls() && !scenario_->programmed()) {
      result[{processor_utilization}] = per_cycle(gain(&Counts::computing), processors.count);
    }
    if (processors.queued()) {
      result[{processor_queue}] = per_cycle(occupancy(0), processors.count);
    }
    result[{memory_utilization}] =
        per_cycle(gain(&Counts::busy_modules), scenario_->module_count());
    result[{memory_queue}] = per_cycle(gain(&Counts::at_modules), scenario_->module_count());
  }

  void add_network(Measurements& result) const {
    const Census census = scenario_->census();
    if (scenario_->network.on_buses()) {
      result[{bus_utilization}] = per_cycle(gain(&Counts::busy_buses), scenario_->network.buses);
    }
    for (std::size_t stage = 1; stage < end_->counts.occupancy.size(); ++stage) {
      const std::size_t queues = scenario_->network.input_buffered()
                                     ? census.stages[stage - 1].inputs
                                     : census.stages[stage - 1].outputs;
      result[{stage_occupancy, stage}] = per_cycle(occupancy(stage), queues);
    }
  }

  void add_details(Measurements& result) const {
    const Details& before = start_->details;
    const Details& after = end_->details;
    for (std::size_t i = 0; i < after.ratios.size(); ++i) {
      const auto& [measure, sum, count] = after.ratios[i];
      const double cases = count - before.ratios[i].count;
      result[measure] += cases > 0 ? (sum - before.ratios[i].sum) / cases : std::nan("");
    }
    for (std::size_t i = 0; i < after.class_delays.size(); ++i) {
      result[{class_delay_p99, i + 1}] =
          percentile(since(before.class_delays[i], after.class_delays[i]), 99);
    }
    result.insert(after.from_start.begin(), after.from_start.end());
    if (scenario_->programmed()) {
      result[{relative_utilization}] =
          result.at({processor_utilization}) / result.at({potential_utilization});
    }
  }

 private:
  std::uint64_t gain(std::uint64_t Counts::*count) const {
    return end_->counts.*count - start_->counts.*count;
  }
  std::uint64_t occupancy(std::size_t level) const {
    return end_->counts.occupancy[level] - start_->counts.occupancy[level];
  }
  double per_cycle(std::uint64_t sum, std::size_t components) const {
    return ratio(sum, gain(&Counts::cycles) * components);
  }

  const Scenario* scenario_;
  const Tally* start_;
  const Tally* end_;
  DelayHistogram delays_;
};

}  // namespace

double empty_transit(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (!network.packets()) {
    return 0;
  }
  const std::size_t one_way = scenario.census().most_hops * network.hop_time();
  return static_cast<double>((scenario.queue_adds_a_cycle() ? 1 : 0) +
                             (network.replies ? 2 * one_way : one_way - 1));
}

Measurements measure(const Scenario& scenario, const Tally& start, const Tally& end) {
  const Stretch window(scenario, start, end);
  Measurements result;
  if (scenario.network.clocked()) {
    window.add_flows(result);
    window.add_delays(result);
    window.add_terminals(result);
    window.add_network(result);
  }
  window.add_unserved(result);
  window.add_percentiles(result);
  window.add_details(result);
  return result;
}

}  // namespace crosspoint
