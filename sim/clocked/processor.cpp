#include "crosspoint/sim/clocked/processor.hpp"

#include <algorithm>

namespace crosspoint {

Processor::Processor(RequestSource source, std::size_t queue_size, Admission admission)
    : source_(source), queue_size_(std::max<std::size_t>(queue_size, 1)), admission_(admission) {}

std::optional<Packet> Processor::head(Cycle now) const {
  if (queue_.empty()) {
    return std::nullopt;
  }
  return Packet{queue_.front(), static_cast<std::uint32_t>(source_.processor), now};
}

Processor::Arrival Processor::generate(Cycle now) {
  const auto request = source_.at(now);
  if (!request) {
    return Arrival::none;
  }
  if ((admission_ == Admission::same_cycle ? length_ : length_at_start_) >= queue_size_) {
    return Arrival::lost;
  }
  if (queue_size_ == unbounded) {
    queue_.push_next(*request);
  } else {
    queue_.push(*request);
  }
  ++length_;
  return Arrival::admitted;
}

void Processor::release_head() {
  queue_.pop(source_);
  --length_;
}

void Processor::take_back(Request request) {
  queue_.push(request);
  ++length_;
}

}  // namespace crosspoint
