// A system as stations at which packets wait, and the streams of packets that pass through them.
// Parts that nothing tells apart stand here once, with the number of their `members`. A flow is the
// total over all members.
//
//   output queues    processor --> [queue] --> [queue] --> [queue] --> [module]
//   input queues     processor --> [queue] --> gate [queue] --> gate [queue] --> gate --> [module]
//   circuits         processor --> [queue] --> gate --> gate --> gate of the module
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/network/demand.hpp"
#include "topologies/graph.hpp"

namespace crosspoint::network {

/// In the place of the number of a station, stream or turn.
inline constexpr std::uint32_t unused = UINT32_MAX;

/// What becomes of a packet that finds a station full.
enum class Refused : std::uint8_t {
  waits,     ///< It holds up the station that it is in.
  returns,   ///< It comes back after memories.retry, and holds up nothing.
  restarts,  ///< Its sender sends it again.
  is_lost
};

struct Station {
  enum class Kind : std::uint8_t {
    origin,  ///< Where the streams of requests or replies begin. Nothing waits here.
    queue,
    gate  ///< An output or a bus. It has no places, so packets wait for it where they are.
  };
  /// Whose slots its `places` are.
  enum class Slots : std::uint8_t {
    own,
    at_each_input,     ///< Each input has that many for this output.
    shared_at_inputs,  ///< Each input has that many for all outputs.
    shared_by_outputs,
    shared_with_replies
  };

  Kind kind = Kind::queue;
  Moments transfer;    ///< The time for which a packet holds a server if nothing holds it up.
  double latency = 0;  ///< What it adds to the delay in an empty system.
  Moments grant;       ///< The time for which a server is on its way to each packet.
  double round = 0;    ///< The time that a token takes past all devices.
  double servers = 1;
  double places = HUGE_VAL;
  Slots slots = Slots::own;
  /// The time for which a place is taken beyond the packet's stay: on the link, and by its credit.
  double credit_loop = 0;
  /// The share of a packet that does not fit into its place, and so stays at the station before.
  double overhang = 0;
  /// The packets that it can show to the next stations at once.
  double heads = 1;
  bool can_overtake = false;         ///< Whether others can pass a head that is held up.
  bool is_matched = false;           ///< Whether an allocator must find the packet's input free.
  bool is_latch = false;             ///< Whether it takes a packet only to send it on at once.
  bool holds_for_service = false;    ///< Whether its transfer is that of the modules ahead.
  Refused refused = Refused::waits;  ///< Here.
  bool loses_its_refused = false;    ///< Whether it drops what the next station refuses.
  bool carries_replies = false;

  double members = 1;
  double siblings = 1;  ///< The outputs of its switch.
  double ways = 1;      ///< The stations like it among which an adaptive switch chooses.
  /// The probability that two of its packets are of one processor.
  double concentration = 1;

  std::vector<std::uint32_t> streams;
  std::vector<std::uint32_t> turns_in;
  std::vector<std::uint32_t> turns_out;

  bool is_gate() const { return kind == Kind::gate; }
};

struct Turn {
  std::uint32_t from;
  std::uint32_t to;
  double members;
  Refused refused;

  bool is_patient() const { return refused == Refused::waits || refused == Refused::returns; }
};

struct Stream {
  std::uint32_t station;
  bool combines = false;
  /// Where its steps begin in `steps` and in `steps_into`. They end where the next stream's begin.
  std::uint32_t first_out = 0;
  std::uint32_t first_in = 0;
};

/// The share of one stream that takes a turn into another.
struct Step {
  std::uint32_t from;
  std::uint32_t to;
  std::uint32_t turn;
  double share;
};

struct ProcessorClass {
  std::size_t example;  ///< One of its processors.
  double members;
  /// The stream of all its requests. If the shares of that stream's steps sum to less than 1, the
  /// remainder is cut off.
  std::uint32_t stream;
  std::vector<std::uint32_t> last_streams;  ///< Of its replies.
};

struct ModuleClass {
  std::uint32_t station;
  std::uint32_t stream;
  /// The stream of all its replies, if they travel, and its flow at Demand::rates.
  std::uint32_t reply_stream = 0;
  double reply_flow = 0;
  std::uint32_t reply_turn = 0;
};

struct Stations {
  explicit Stations(const Demand& demand);

  std::span<const Step> steps_from(std::size_t stream) const {
    return {steps.data() + streams[stream].first_out, steps.data() + streams[stream + 1].first_out};
  }
  std::span<const Step> steps_to(std::size_t stream) const {
    return {steps_into.data() + streams[stream].first_in,
            steps_into.data() + streams[stream + 1].first_in};
  }

  std::size_t stream_count() const { return streams.size() - 1; }

  std::vector<Station> stations;  ///< From the processors on, as far as the routing has an order.
  std::vector<Turn> turns;
  /// Each after all that feed it. The last one is empty, and only ends the others' steps.
  std::vector<Stream> streams;
  std::vector<Step> steps;       ///< By their `from`.
  std::vector<Step> steps_into;  ///< By their `to`.
  std::size_t first_reply_stream = 0;

  std::vector<ProcessorClass> processors;
  std::vector<ModuleClass> modules;
  std::uint32_t bus = unused;
  // The class of each processor and module, and the first station of each link of the requests.
  // What no request passes is `unused`.
  std::vector<std::uint32_t> processor_classes;
  std::vector<std::uint32_t> module_classes;
  std::vector<std::uint32_t> link_stations;
  double hops = 0;  ///< The mean number of switches on a request's way.
  /// What the delay in an empty system has beyond the latencies of the stations on the way.
  double latency_at_ends = 0;
};

}  // namespace crosspoint::network
