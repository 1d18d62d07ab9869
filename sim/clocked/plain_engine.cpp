#include "sim/clocked/plain_engine.hpp"

#include <algorithm>

#include "sim/workload/program_runner.hpp"

namespace crosspoint {
namespace {

std::unique_ptr<Interconnect> make_interconnect(Terminals& terminals) {
  const Network& network = terminals.scenario().network;
  if (!network.packets()) {
    return make_circuit_network(terminals);
  }
  if (network.on_buses()) {
    return make_packet_bus(terminals);
  }
  return make_packet_network(terminals);
}

}  // namespace

PlainEngine::PlainEngine(std::shared_ptr<const Workload> workload, std::size_t replication)
    : workload_(std::move(workload)),
      terminals_(*workload_, replication),
      interconnect_(make_interconnect(terminals_)) {
  if (Probe::is_needed(workload_->scenario())) {
    terminals_.watch(probe_.emplace(terminals_, *interconnect_));
  }
}

void PlainEngine::advance(Cycle cycles) {
  const Scenario& scenario = workload_->scenario();
  while (cycles > 0 && !trace_is_done()) {
    throw_if_cancelled();
    const bool may_skip = scenario.traffic.replayed() && is_empty() &&
                          terminals_.now() >= scenario.observe.timeline.value_or(0);
    cycles -= may_skip ? terminals_.skip_idle_cycles(cycles - 1) : 0;
    run_cycle();
    --cycles;
  }
  if (const ProgramRunner* programs = terminals_.programs()) {
    programs->check_progress();
  }
}

void PlainEngine::run_cycle() {
  const Scenario& scenario = workload_->scenario();
  // Where the delay includes the cycle of a request's birth, it is counted after that.
  const bool counts_birth = scenario.network.counts_last_cycle();
  if (!counts_birth) {
    note_occupancy();
  }
  interconnect_->carry_replies();
  // Only a processor that can stall or find its queue full looks back at the start of the cycle.
  if (const Processors& processors = scenario.processors;
      processors.stalls() || processors.queue != unbounded) {
    terminals_.begin_cycle();
  }
  if (!scenario.queue_adds_a_cycle()) {
    terminals_.generate();
  }
  if (counts_birth) {
    note_occupancy();
  }
  interconnect_->carry_requests();
  terminals_.drop_leftovers();
  if (probe_) {
    probe_->sample_modules();
  }
  terminals_.serve();
  if (scenario.queue_adds_a_cycle()) {
    terminals_.generate();
  }
  if (probe_) {
    probe_->end_cycle();
  }
  terminals_.tick();
}

void PlainEngine::note_occupancy() {
  Counts& counts = terminals_.counts();
  // Local sums stay in registers, which members of `counts` could not.
  std::size_t queued = 0;
  for (const Processor& processor : terminals_.processors()) {
    queued += processor.length();
  }
  std::size_t elsewhere = terminals_.set_aside();
  for (const MemoryModule& module : terminals_.modules()) {
    elsewhere += module.length() + module.replies();
  }
  counts.occupancy[0] += queued;
  counts.elsewhere += elsewhere;
  interconnect_->note_occupancy(counts);
}

bool PlainEngine::is_empty() const {
  const Counts& counts = terminals_.counts();
  return counts.generated == counts.delivered + counts.lost;
}

bool PlainEngine::trace_is_done() const {
  return is_empty() && terminals_.exhausted();
}

Counts PlainEngine::counts(std::size_t /*index*/) const {
  Counts result = terminals_.counts();
  result.cycles = terminals_.now();
  result.finished = trace_is_done();
  for (const Processor& processor : terminals_.processors()) {
    result.queued += processor.length();
    result.longest_queue = std::max(result.longest_queue, processor.length());
  }
  for (const MemoryModule& module : terminals_.modules()) {
    const std::size_t length = module.length() + module.replies();
    result.in_network += length;
    result.longest_queue = std::max(result.longest_queue, length);
  }
  result.in_network += terminals_.set_aside();
  interconnect_->note_state(result);
  return result;
}

Details PlainEngine::details(std::size_t /*index*/) const {
  Details result = probe_ ? probe_->details() : Details{};
  if (workload_->scenario().can_starve()) {
    result.completed = terminals_.completed();
  }
  if (const ProgramRunner* programs = terminals_.programs()) {
    result.programs = programs->totals(terminals_.now());
  }
  return result;
}

}  // namespace crosspoint
