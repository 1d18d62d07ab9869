#pragma once

#include "sim/clocked/packet.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// Something that happens to a packet.
struct Event {
  enum class Kind {
    generated,
    moved,     ///< Across `stage` onto `line`, or onto the bus `line`.
    refused,   ///< By `stage`, on its way to `line`.
    returned,  ///< To the tail of its sender's queue.
    lost,
    arrived,  ///< At its module.
    served,
    delivered,  ///< Complete: served, and answered if replies travel.
    merged,     ///< With a packet ahead of it in the queue of `line` out of `stage`.
    split,      ///< From the reply to that packet, at `stage` on its way to `line`.
    reserved,   ///< A circuit has won `line`, and may yet be refused further on.
  };

  /// Stage 0 is the link into the first input queue, and the one after the last is the module.
  struct Place {
    std::size_t stage = 0;
    std::size_t line = 0;
    bool entering = false;  ///< Whether the packet comes from its sender's queue.
  };

  Kind kind;
  Cycle cycle;
  Packet packet;
  Place place;
  /// For a move, the cycles that it holds the line. For the delivery that completes a request, its
  /// delay. Otherwise 0.
  Cycle duration = 0;
};

/// The place of a link of the graph.
inline Event::Place place_of(const Graph& graph, std::size_t link, bool entering) {
  const std::size_t stage = graph.stage_of(graph.links()[link].from);
  return {stage, link - graph.first_link(stage), entering};
}

class Observer {
 public:
  virtual ~Observer() = default;
  /// Whether it needs the bids of switches with several queues per input, which are many.
  virtual bool watches_switches() const { return true; }
  virtual void on_event(const Event& event) = 0;
};

}  // namespace crosspoint
