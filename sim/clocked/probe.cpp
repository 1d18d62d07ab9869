#include "sim/clocked/probe.hpp"

#include <cmath>
#include <numeric>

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
    : terminals_(&terminals),
      interconnect_(&interconnect),
      scenario_(&terminals.scenario()),
      classes_(scenario_->traffic.classes.size()),
      class_delays_(classes_.size()),
      processors_(terminals.processors().size()),
      modules_(terminals.modules().size()) {
  const Census census = scenario_->census();
  if (has_links(*scenario_)) {
    QueueLengths queues = interconnect.queue_lengths();
    queues.resize(census.stages.size());
    for (std::size_t stage = 0; stage < queues.size(); ++stage) {
      stages_.push_back({std::vector<std::uint64_t>(census.stages[stage].outputs), queues[stage]});
    }
  }
  if (has_timeline(*scenario_)) {
    constexpr std::uint64_t most_times = 20;
    const std::uint64_t end = *scenario_->observe.timeline;
    from_start_[{build_up_time}] = std::nan("");
    for (std::uint64_t step = 1; step <= most_times; ++step) {
      const std::uint64_t cycles = (end * step + most_times - 1) / most_times;
      from_start_[{occupancy_over_time, cycles}] = std::nan("");
      for (std::size_t stage = 1; stage <= census.stages.size(); ++stage) {
        from_start_[{stage_occupancy_over_time, stage, cycles}] = std::nan("");
      }
    }
  }
}

void Probe::on_event(const Event& event) {
  if (event.kind == Event::Kind::generated) {
    ++classes_[event.packet.priority].generated;
    ++processors_[event.packet.processor].generated;
  } else if (event.kind == Event::Kind::served) {
    ++modules_[event.packet.request.module].served;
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
  processors_[event.packet.processor].attempts += at_entry ? 1 : 0;
  modules_[event.packet.request.module].occupancy += circuit && refused ? 1 : 0;
  if (stage >= 1 && stage <= stages_.size()) {
    StageUsage& usage = stages_[stage - 1];
    // A circuit's move only confirms a link that it has reserved.
    usage.bids += circuit && event.kind == Event::Kind::moved ? 0 : 1;
    usage.refusals += refused ? 1 : 0;
    usage.links[line] += event.duration;
  }
  if (refused && at_entry && has_timeline(*scenario_) &&
      event.cycle < *scenario_->observe.timeline) {
    double& first = from_start_.at({build_up_time});
    first = std::fmin(first, event.cycle);
  }
}

void Probe::on_delivery(const Event& event) {
  const Packet& packet = event.packet;
  const auto add_to = [&](Flow& flow) {
    ++flow.packets;
    flow.completed += event.duration > 0 ? 1 : 0;
    flow.delay += event.duration;
  };
  add_to(classes_[packet.priority]);
  add_to(processors_[packet.processor]);
  if (scenario_->observe.path == Observation::Path{packet.processor, packet.request.module}) {
    add_to(path_);
  }
  if (event.duration > 0) {
    class_delays_[packet.priority].add(event.duration);
  }
}

void Probe::sample_modules() {
  for (std::size_t index = 0; scenario_->observe.modules && index < modules_.size(); ++index) {
    const std::size_t length = terminals_->modules()[index].length();
    modules_[index].busy += length > 0 ? 1 : 0;
    modules_[index].occupancy += length;
  }
}

void Probe::end_cycle() {
  const QueueLengths lengths = stages_.empty() ? QueueLengths{} : interconnect_->queue_lengths();
  for (std::size_t stage = 0; stage < lengths.size(); ++stage) {
    std::vector<std::uint64_t>& queues = stages_[stage].queues;
    std::ranges::transform(queues, lengths[stage], queues.begin(), std::plus{});
  }
  if (const Cycle cycles = terminals_->now() + 1;
      from_start_.contains({occupancy_over_time, cycles})) {
    record_timeline(cycles);
  }
}

void Probe::record_timeline(Cycle cycles) {
  double total = 0;
  std::size_t stage = 0;
  for (const std::vector<std::uint64_t>& lengths : interconnect_->queue_lengths()) {
    ++stage;
    const double packets = std::accumulate(lengths.begin(), lengths.end(), 0.0);
    from_start_[{stage_occupancy_over_time, stage, cycles}] =
        packets / static_cast<double>(lengths.size());
    total += packets;
  }
  from_start_[{occupancy_over_time, cycles}] = total;
}

Details Probe::details() const {
  Details result{.from_start = from_start_};
  add_flows(result);
  add_components(result);
  return result;
}

void Probe::add_flows(Details& details) const {
  const std::uint64_t cycles = terminals_->now();
  auto& ratios = details.ratios;
  for (std::size_t index = 0; classes_.size() > 1 && index < classes_.size(); ++index) {
    const Flow& flow = classes_[index];
    ratios.push_back({{class_throughput, index + 1}, flow.completed, cycles * processors_.size()});
    ratios.push_back({{class_acceptance, index + 1}, flow.completed, flow.generated});
    ratios.push_back({{class_delay, index + 1}, flow.delay, flow.completed});
    details.class_delays.push_back(class_delays_[index]);
  }
  for (std::size_t index = 0; scenario_->observe.processors && index < processors_.size();
       ++index) {
    const Flow& flow = processors_[index];
    // A circuit carries all packets of a request on one attempt.
    const std::uint64_t granted = scenario_->network.packets() ? flow.packets : flow.completed;
    ratios.push_back({{processor_throughput, index}, flow.completed, cycles});
    ratios.push_back({{processor_acceptance, index}, flow.completed, flow.generated});
    ratios.push_back({{processor_grant_probability, index}, granted, flow.attempts});
    ratios.push_back({{processor_delay, index}, flow.delay, flow.completed});
  }
  if (scenario_->observe.path) {
    ratios.push_back({{path_delay}, path_.delay, path_.completed});
  }
}

void Probe::add_components(Details& details) const {
  const std::uint64_t cycles = terminals_->now();
  auto& ratios = details.ratios;
  for (std::size_t index = 0; scenario_->observe.modules && index < modules_.size(); ++index) {
    ratios.push_back({{module_throughput, index}, modules_[index].served, cycles});
    ratios.push_back({{module_utilization, index}, modules_[index].busy, cycles});
    ratios.push_back({{module_queue, index}, modules_[index].occupancy, cycles});
  }
  for (std::size_t stage = 1; stage <= stages_.size(); ++stage) {
    const StageUsage& usage = stages_[stage - 1];
    ratios.push_back({{stage_refusal, stage}, usage.refusals, usage.bids});
    for (std::size_t line = 0; line < usage.links.size(); ++line) {
      ratios.push_back({{link_utilization, stage, line}, usage.links[line], cycles});
    }
    for (std::size_t line = 0; line < usage.queues.size(); ++line) {
      ratios.push_back({{link_occupancy, stage, line}, usage.queues[line], cycles});
    }
  }
}

}  // namespace crosspoint
