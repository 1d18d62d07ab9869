#include "sim/clocked/terminals/processor.hpp"

namespace crosspoint {

Processor::Processor(RequestSource source) : source_(source) {
  const Scenario& scenario = source.workload->scenario();
  lower_.resize(scenario.traffic.classes.size() - 1);
  // Without a queue, what bounds the packets here is stalling, or the end of the cycle.
  queue_size_ = scenario.processors.queued() ? scenario.processors.queue : unbounded;
  most_unanswered_ = scenario.processors.most_outstanding();
  refills_at_once_ = scenario.network.slot_admission() == Admission::same_cycle;
  redraws_ = Workload::redraws(scenario);
}

void Processor::take_back(const Packet& packet) {
  queue_of(packet.priority).push(packet.request);
  ++length_;
}

}  // namespace crosspoint
