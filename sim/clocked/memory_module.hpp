#pragma once

#include "crosspoint/sim/clocked/output_queue.hpp"

namespace crosspoint {

/// Completes one request per cycle from the queue in front of it, and never refuses.
class MemoryModule {
 public:
  explicit MemoryModule(OutputQueue& input) : input_(&input) {}

  /// The packet completed in this cycle, if any.
  std::optional<Packet> serve() {
    const auto packet = input_->head();
    if (packet) {
      input_->release_head();
    }
    return packet;
  }

 private:
  OutputQueue* input_;
};

}  // namespace crosspoint
