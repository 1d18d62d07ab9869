#include "sim/clocked/terminals/processor.hpp"

namespace crosspoint {

Processor::Processor(RequestSource source) : source_(source) {
  const Scenario& scenario = source.workload->scenario();
  by_priority_.resize(scenario.traffic.classes.size());
  // Without a queue, what bounds the packets here is stalling, or the end of the cycle.
  queue_size_ = scenario.processors.queued() ? scenario.processors.queue : unbounded;
  most_unanswered_ = scenario.processors.most_outstanding();
  refills_at_once_ = scenario.network.slot_admission() == Admission::same_cycle;
  redraws_ = Workload::redraws(scenario);
}

bool Processor::admit(Request request, std::uint8_t priority, std::size_t packets, Cycle service) {
  if ((refills_at_once_ ? length_ : length_at_start_) + packets > queue_size_) {
    return false;
  }
  for (std::size_t packet = 0; packet < packets; ++packet) {
    if (redraws_) {
      by_priority_[priority].push_next(request);
    } else {
      by_priority_[priority].push(request);
    }
  }
  length_ += packets;
  service_ = service;
  ++unanswered_;
  return true;
}

void Processor::take_back(const Packet& packet) {
  by_priority_[packet.priority].push(packet.request);
  ++length_;
}

}  // namespace crosspoint
