#pragma once

#include <optional>

#include "crosspoint/scenario/scenario.hpp"
#include "crosspoint/sim/clocked/packet.hpp"
#include "crosspoint/sim/request_queue.hpp"

namespace crosspoint {

/// Generates requests, and holds them until the first stage takes them (Lin's c-link).
class Processor {
 public:
  /// Without a queue (`queue_size` 0) it holds a request only for the cycle that generates it.
  Processor(RequestSource source, std::size_t queue_size, Admission admission);

  std::size_t length() const { return length_; }

  /// The oldest request, as it would enter the network in `now`.
  std::optional<Packet> head(Cycle now) const;

  void begin_cycle() { length_at_start_ = length_; }

  enum class Arrival { none, admitted, lost };
  Arrival generate(Cycle now);

  void release_head();

  /// Appends a request that was refused. It is taken even beyond the size of the queue.
  void take_back(Request request);

 private:
  RequestSource source_;
  RequestQueue queue_;
  std::size_t queue_size_;
  Admission admission_;
  std::size_t length_ = 0;
  std::size_t length_at_start_ = 0;
};

}  // namespace crosspoint
