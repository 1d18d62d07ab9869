#pragma once

#include <vector>

#include "sim/clocked/packet.hpp"
#include "sim/workload/request_queue.hpp"

namespace crosspoint {

/// Holds the packets of its requests until the network takes them (Lin's c-link), and stalls
/// while too many are unanswered.
class Processor {
 public:
  explicit Processor(RequestSource source);

  std::size_t length() const { return length_; }

  /// An answer that comes after this lets the processor go on only in the next cycle.
  void begin_cycle() {
    length_at_start_ = length_;
    stalled_ = unanswered_ >= most_unanswered_;
  }

  bool stalled() const { return stalled_; }

  /// Queues all packets of a new request, or if they do not fit none.
  bool admit(Request request, std::uint8_t priority, std::size_t packets, Cycle service = 0) {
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

  /// Takes up a place for an outstanding request, until settle().
  void hold_place() { ++unanswered_; }
  /// One request is complete, or lost.
  void settle() { --unanswered_; }

  /// The next packet, as it would enter the network in `now`. There must be one.
  Packet head(Cycle now) const {
    const std::size_t priority = head_priority();
    const Request request = by_priority_[priority].front();
    return {.request = request,
            .processor = static_cast<std::uint32_t>(source_.processor),
            .entered = now,
            .ready = request.birth,
            .priority = static_cast<std::uint8_t>(priority),
            .service = service_};
  }
  void release_head() {
    by_priority_[head_priority()].pop(source_);
    --length_;
  }

  /// Appends a packet that was refused. It is taken even beyond the size of the queue.
  void take_back(const Packet& packet);

 private:
  std::size_t head_priority() const {
    std::size_t priority = 0;
    while (by_priority_[priority].empty()) {
      ++priority;
    }
    return priority;
  }

  RequestSource source_;
  std::vector<RequestQueue> by_priority_;
  std::size_t queue_size_;
  std::size_t most_unanswered_;
  bool refills_at_once_;
  bool redraws_;

  std::size_t length_ = 0;
  std::size_t length_at_start_ = 0;
  std::size_t unanswered_ = 0;
  bool stalled_ = false;
  Cycle service_ = 0;  ///< Of a program's one outstanding request.
};

}  // namespace crosspoint
