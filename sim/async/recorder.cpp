#include "sim/async/recorder.hpp"

#include "sim/ticks.hpp"
#include "support/lists.hpp"

namespace crosspoint {

Recorder::Recorder(const Scenario& scenario)
    : modules(scenario.module_count()),
      time_with_length(scenario.observe.lengths ? *scenario.observe.lengths + 1 : 0),
      programs(scenario, scenario.processors.programs),
      scenario_(&scenario),
      tick_(Ticks(scenario).duration),
      steps_per_time_(1 / delay_resolution(scenario)),
      processors_(scenario.processors.count) {}

void Recorder::note_backlog(double requests, double request_time, double longest_queue) {
  counts_.in_network = static_cast<std::uint64_t>(requests);
  counts_.elsewhere = static_cast<std::uint64_t>(request_time / tick_);
  counts_.longest_queue = static_cast<std::uint64_t>(longest_queue);
}

Tally Recorder::tally() const {
  Tally result{counts_,
               delays_,
               {.times = times, .time_with_length = {time_with_length}, .programs = programs}};
  // In continuous time a request is one packet.
  result.counts.generated = counts_.requests;
  result.counts.lost = counts_.lost_requests;
  Details& details = result.details;
  for (const ServerTotals& module : modules) {
    details.times.modules.busy += module.busy;
    details.times.modules.occupancy += module.occupancy;
  }
  if (scenario_->observe.modules) {
    details.servers = modules;
  }
  if (scenario_->observe.processors) {
    details.processors = processors_;
  }
  if (scenario_->can_starve()) {
    details.completed = mapped(processors_, &FlowTotals::completed);
  }
  return result;
}

}  // namespace crosspoint
