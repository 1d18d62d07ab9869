#include "sim/clocked/probe.hpp"

#include <cmath>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

bool has_timeline(const Scenario& scenario) {
  return scenario.observe.timeline && scenario.network.packet_switches();
}

bool has_links(const Scenario& scenario) {
  return scenario.observe.links && !scenario.network.on_buses();
}

}  // namespace

bool Probe::is_needed(const Scenario& scenario) {
  const Observation& observe = scenario.observe;
  return scenario.traffic.classes.size() > 1 || observe.processors || observe.modules ||
         observe.path || has_links(scenario) || has_timeline(scenario);
}

Probe::Probe(const Terminals& terminals, const Interconnect& interconnect)
    : terminals_(&terminals), interconnect_(&interconnect), scenario_(&terminals.scenario()) {
  totals_ = empty_details(*scenario_);
  totals_.class_delays.resize(totals_.classes.size());
  const Census census = scenario_->census();
  if (has_links(*scenario_)) {
    QueueLengths queues = interconnect.queue_lengths();
    queues.resize(census.stages.size());
    for (std::size_t stage = 0; stage < queues.size(); ++stage) {
      StageTotals& totals = totals_.stages.emplace_back();
      totals.links.resize(census.stages[stage].outputs);
      totals.queues.resize(queues[stage].size());
    }
  }
  if (has_timeline(*scenario_)) {
    constexpr std::uint64_t most_times = 20;
    const std::uint64_t end = *scenario_->observe.timeline;
    totals_.from_start[{build_up_time}] = std::nan("");
    for (std::uint64_t step = 1; step <= most_times; ++step) {
      const std::uint64_t cycles = (end * step + most_times - 1) / most_times;
      totals_.from_start[{occupancy_over_time, cycles}] = std::nan("");
      for (std::size_t stage = 1; stage <= census.stages.size(); ++stage) {
        totals_.from_start[{stage_occupancy_over_time, stage, cycles}] = std::nan("");
      }
    }
  }
}

void Probe::update_flows(const Packet& packet, auto update) {
  if (!totals_.classes.empty()) {
    update(totals_.classes[packet.priority]);
  }
  if (!totals_.processors.empty()) {
    update(totals_.processors[packet.processor]);
  }
  if (scenario_->observe.path == Observation::Path{packet.processor, packet.request.module}) {
    update(totals_.path);
  }
}

void Probe::on_event(const Event& event) {
  if (event.kind == Event::Kind::generated) {
    update_flows(event.packet, [](FlowTotals& flow) { ++flow.generated; });
  } else if (event.kind == Event::Kind::served && scenario_->observe.modules) {
    ++totals_.servers[event.packet.request.module].served;
  } else if (event.kind == Event::Kind::delivered) {
    on_delivery(event);
  } else if ((event.kind == Event::Kind::moved || event.kind == Event::Kind::reserved ||
              event.kind == Event::Kind::refused) &&
             !event.packet.is_reply) {
    on_bid(event);
  }
}

void Probe::on_bid(const Event& event) {
  const auto [stage, line, at_entry] = event.place;
  const bool refused = event.kind == Event::Kind::refused;
  const bool circuit = !scenario_->network.packets();
  if (at_entry && !totals_.processors.empty()) {
    ++totals_.processors[event.packet.processor].attempts;
  }
  if (circuit && refused && scenario_->observe.modules) {
    ++totals_.servers[event.packet.request.module].occupancy;
  }
  if (stage >= 1 && stage <= totals_.stages.size()) {
    StageTotals& usage = totals_.stages[stage - 1];
    // A circuit's move only confirms a link that it has reserved.
    usage.bids += circuit && event.kind == Event::Kind::moved ? 0 : 1;
    usage.refusals += refused ? 1 : 0;
    usage.links[line] += event.duration;
  }
  if (refused && at_entry && has_timeline(*scenario_) &&
      event.cycle < *scenario_->observe.timeline) {
    double& first = totals_.from_start.at({build_up_time});
    first = std::fmin(first, event.cycle);
  }
}

void Probe::on_delivery(const Event& event) {
  const bool completes = event.duration > 0;
  // A circuit carries all packets of a request on one attempt.
  if (!totals_.processors.empty() && (completes || scenario_->network.packets())) {
    ++totals_.processors[event.packet.processor].granted;
  }
  update_flows(event.packet, [&](FlowTotals& flow) {
    flow.completed += completes ? 1 : 0;
    flow.delay += event.duration;
  });
  if (completes && !totals_.class_delays.empty()) {
    totals_.class_delays[event.packet.priority].add(event.duration);
  }
}

void Probe::sample_modules() {
  for (std::size_t index = 0; index < totals_.servers.size(); ++index) {
    const std::size_t length = terminals_->modules()[index].length();
    totals_.servers[index].busy += length > 0 ? 1 : 0;
    totals_.servers[index].occupancy += static_cast<double>(length);
  }
}

void Probe::end_cycle() {
  const QueueLengths lengths =
      totals_.stages.empty() ? QueueLengths{} : interconnect_->queue_lengths();
  for (std::size_t stage = 0; stage < lengths.size(); ++stage) {
    std::vector<std::uint64_t>& queues = totals_.stages[stage].queues;
    std::ranges::transform(queues, lengths[stage], queues.begin(), std::plus{});
  }
  if (const Cycle cycles = terminals_->now() + 1;
      totals_.from_start.contains({occupancy_over_time, cycles})) {
    record_timeline(cycles);
  }
}

void Probe::record_timeline(Cycle cycles) {
  double total = 0;
  std::size_t stage = 0;
  for (const std::vector<std::uint64_t>& lengths : interconnect_->queue_lengths()) {
    ++stage;
    const double packets = sum_of(lengths);
    totals_.from_start[{stage_occupancy_over_time, stage, cycles}] =
        packets / static_cast<double>(lengths.size());
    total += packets;
  }
  totals_.from_start[{occupancy_over_time, cycles}] = total;
}

}  // namespace crosspoint
