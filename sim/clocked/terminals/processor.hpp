#pragma once

#include <algorithm>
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
  bool admit(Request request, std::uint8_t priority, std::size_t packets) {
    if ((refills_at_once_ ? length_ : length_at_start_) + packets > queue_size_) {
      return false;
    }
    for (std::size_t packet = 0; packet < packets; ++packet) {
      if (redraws_) {
        queue_of(priority).push_next(request);
      } else {
        queue_of(priority).push(request);
      }
    }
    length_ += packets;
    ++unanswered_;
    return true;
  }

  /// An unanswered request of a task.
  struct Reference {
    Cycle birth;
    Cycle service;
    std::uint32_t task;
  };
  bool has_references() const { return !references_.empty(); }
  void remember(Reference reference) { references_.push_back(reference); }
  const Reference& reference(Cycle birth) const {
    return *std::ranges::find(references_, birth, &Reference::birth);
  }
  void forget(Cycle birth) {
    references_.erase(std::ranges::find(references_, birth, &Reference::birth));
  }

  /// Takes up a place for an outstanding request, until settle().
  void hold_place() { ++unanswered_; }
  /// One request is complete, or lost.
  void settle() { --unanswered_; }

  /// The next packet, as it would enter the network in `now`. There must be one.
  Packet head(Cycle now) const {
    const std::size_t priority = head_priority();
    const Request request = queue_of(priority).front();
    return {.request = request,
            .processor = static_cast<std::uint32_t>(source_.processor),
            .entered = now,
            .ready = request.birth,
            .priority = static_cast<std::uint8_t>(priority),
            .service = has_references() ? reference(request.birth).service : 0};
  }
  void release_head() {
    queue_of(head_priority()).pop(source_);
    --length_;
  }

  /// Appends a packet that was refused. It is taken even beyond the size of the queue.
  void take_back(const Packet& packet);

 private:
  RequestQueue& queue_of(std::size_t priority) {
    return priority == 0 ? highest_ : lower_[priority - 1];
  }
  const RequestQueue& queue_of(std::size_t priority) const {
    return priority == 0 ? highest_ : lower_[priority - 1];
  }
  std::size_t head_priority() const {
    if (!highest_.empty()) [[likely]] {
      return 0;
    }
    return 1 + (std::ranges::find_if_not(lower_, &RequestQueue::empty) - lower_.begin());
  }

  RequestSource source_;
  RequestQueue highest_;  ///< Apart from the others, since most systems have only one class.
  std::vector<RequestQueue> lower_;
  std::size_t queue_size_;
  std::size_t most_unanswered_;
  bool refills_at_once_;
  bool redraws_;

  std::size_t length_ = 0;
  std::size_t length_at_start_ = 0;
  std::size_t unanswered_ = 0;
  bool stalled_ = false;
  std::vector<Reference> references_;
};

}  // namespace crosspoint
