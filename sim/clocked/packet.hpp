#pragma once

#include "sim/workload/workload.hpp"

namespace crosspoint {

/// A request, or a part of one, on its way to its module or back. A processor issues at most one
/// request per cycle, so its number and the birth identify the request.
struct alignas(16) Packet {
  Request request;
  std::uint32_t processor = 0;
  Cycle entered = 0;  ///< When it last bid to enter the network.

  // What queues and links read at each hop. These 16 bytes are always in one line of the cache.
  Cycle ready = 0;  ///< When it can next move.
  std::uint16_t flits = 1;
  std::uint8_t priority = 0;  ///< 0 is the highest.
  bool is_reply = false;
  Packet* next = nullptr;  ///< Its neighbours in the queue that holds it.

  Packet* previous = nullptr;
  Cycle service = 0;         ///< How long its module takes, once that is known.
  std::uint32_t merged = 0;  ///< Its list in WaitBuffers, if others have merged into it; else 0.

  std::size_t source() const { return is_reply ? request.module : processor; }
  std::size_t destination() const { return is_reply ? processor : request.module; }
};

}  // namespace crosspoint
