#pragma once

#include "sim/workload/workload.hpp"
#include "support/fifo.hpp"

namespace crosspoint {

/// The requests that wait at a processor, first in, first out.
///
/// A long queue does not store consecutive new requests. It counts them, and draws each again when
/// it reaches the front, so that overload takes next to no memory.
class RequestQueue {
 public:
  bool empty() const { return entries_.empty(); }
  Request front() const {
    const Entry& entry = entries_.front();
    return {entry.birth, entry.module, entry.is_recorded_write};
  }

  void prefetch_front() const { entries_.prefetch(true); }
  void prefetch_back() const { entries_.prefetch(false); }

  /// Appends any request, such as one that came back.
  void push(Request request) {
    entries_.push({request.birth, request.module, 0, request.is_recorded_write});
    ends_in_run_ = false;
  }

  /// Appends a new request of a source that has lost none since its last.
  void push_next(Request request) {
    if (ends_in_run_ && entries_.size() >= stored_in_full &&
        entries_.back().followers < most_followers) {
      ++entries_.back().followers;
    } else {
      push(request);
      ends_in_run_ = true;
    }
  }

  Request pop(const RequestSource& source) {
    const Request request = front();
    if (Entry& entry = entries_.front(); entry.followers > 0) {
      const Request next = source.after(entry.birth);
      entry.birth = next.birth;
      entry.module = next.module;
      --entry.followers;
    } else {
      entries_.pop();
    }
    return request;
  }

 private:
  /// Drawing again is slower than reading, so short queues keep everything.
  static constexpr std::size_t stored_in_full = 32;
  static constexpr std::uint16_t most_followers = (1U << 15U) - 1;

  struct Entry {
    Cycle birth;
    std::uint16_t module;
    std::uint16_t followers : 15;  ///< The source's next requests, right behind this one.
    bool is_recorded_write : 1;
  };

  Fifo<Entry> entries_;
  bool ends_in_run_ = false;
};

}  // namespace crosspoint
