#include "sim/clocked/terminals/memory_module.hpp"

#include <utility>

namespace crosspoint {

Cycle MemoryModule::service_of(Cycle number) const {
  const bool constant = service_->kind == Time::Kind::constant;
  return static_cast<Cycle>(service_->draw(constant ? 0 : durations_->uniform(number, index_)));
}

std::uint64_t MemoryModule::time_for(std::size_t packets) const {
  std::uint64_t total = 0;
  for (Cycle ahead = 0; ahead < packets; ++ahead) {
    total += service_of(accepted_ + ahead);
  }
  return total;
}

void MemoryModule::accept(Packet packet, Cycle now) {
  packet.service = packet.service > 0 ? packet.service : service_of(accepted_++);
  packet.ready = now;
  waiting_.push(packet);
}

std::optional<Packet> MemoryModule::serve(Cycle now) {
  if (!serving_ && waiting_.size() > 0) {
    serving_ = waiting_.pop(now);
    cycles_left_ = serving_->service;
  }
  return serving_ && --cycles_left_ == 0 ? std::exchange(serving_, std::nullopt) : std::nullopt;
}

}  // namespace crosspoint
