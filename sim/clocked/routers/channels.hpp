#pragma once

#include <vector>

#include "sim/clocked/schedule.hpp"
#include "sim/clocked/switches/links.hpp"
#include "sim/deadlock.hpp"
#include "support/bit_set.hpp"
#include "support/branch_free.hpp"
#include "support/work_list.hpp"

namespace crosspoint {

/// One virtual channel of a link. Flits have no objects: it only counts them.
struct alignas(32) VirtualChannel {
  std::uint32_t credits = 0;  ///< As its sender knows them.
  std::uint32_t flits = 0;    ///< The flits that have arrived.
  std::uint32_t port = 0;
  /// Its port of the switch. An input with a speed-up has several, whose numbers follow each other.
  std::uint32_t switch_input = 0;

  // Of the packet at its front.
  std::uint32_t output = 0;      ///< The link by which it leaves.
  std::uint32_t next = 0;        ///< The channel that it holds there.
  std::uint16_t flits_left = 0;  ///< It is 0 until the packet holds that channel.
  /// 1 once the router has seen its head. A store to a bool could change any other variable, as far
  /// as the compiler knows, which slows the loop over the arriving flits.
  std::uint16_t head_seen = 0;
  std::uint8_t priority = 0;
  std::uint8_t channel_class = 0;  ///< The class that it needs at its output; 0 for any.

  std::uint8_t index = 0;  ///< Among the channels of its link.
};

/// The channels of all links of one direction, with the flits and credits on their way.
///
/// A link goes by the port at its end: the inputs of the routers in order, and then the sinks. The
/// channels are numbered port by port.
///
/// Each channel lists the packets that its flits belong to. A packet can be in several lists, but
/// only where its tail is can another follow it, so its one `next` is enough.
class Channels {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Keeps a reference to `links`.
  explicit Channels(Links& links);

  VirtualChannel& operator[](std::uint32_t number) { return channels_[number]; }
  std::span<VirtualChannel> all() { return channels_; }
  std::span<const VirtualChannel> all() const { return channels_; }

  std::uint32_t per_port() const { return per_port_; }
  std::uint32_t ports() const { return static_cast<std::uint32_t>(wires_.size()); }
  std::uint32_t first_sink() const { return first_sink_; }
  std::uint32_t port_of_link(std::size_t link) const { return ports_of_links_[link]; }
  std::uint32_t link_of_port(std::uint32_t port) const { return wires_[port].link; }
  /// Finds the link and the class in which the packet at the front of a channel leaves its router.
  void route(VirtualChannel& channel, const Packet& packet) const {
    const Wire& wire = wires_[channel.port];
    if (has_classes_) {
      channel.channel_class = class_at(wire.link, packet);
    }
    channel.output = wire.routes != nullptr ? wire.first_output + wire.routes[packet.destination()]
                                            : choose_link(channel, packet);
  }
  /// For each port, the packets whose tails are on its link or in its channels. A packet that its
  /// source still sends counts for the first link.
  std::span<const std::uint32_t> packets() const { return packets_; }

  std::vector<Wait> waits() const;

  /// Delivers the credits that are due, and the flits that reach routers. It adds the channels to
  /// `heads` in which a packet begins.
  void begin_cycle(WorkList& heads);
  /// Calls `visit` with the channel of each flit that reaches a sink.
  void take_flits_at_sinks(auto visit) { flits_[1].take_due(links_->now(), visit); }

  // For the sender.
  /// A bit for each channel of a class.
  std::uint64_t of_class(std::uint8_t channel_class) const { return classes_[channel_class]; }
  /// A bit for each channel of a port that no packet holds.
  std::uint64_t free_channels(std::uint32_t port, std::uint8_t channel_class = 0) const {
    return free_[port] & of_class(channel_class);
  }
  /// The first free channel with a credit, at or after the index `from`; or `none`.
  std::uint32_t first_open(std::uint32_t port, std::uint32_t from,
                           std::uint8_t channel_class = 0) const {
    for (std::uint64_t free = free_channels(port, channel_class); free != 0;) {
      const std::uint32_t index = first_bit_from(free, from);
      if (channels_[port * per_port_ + index].credits > 0) {
        return port * per_port_ + index;
      }
      free &= ~bit_of(index);
    }
    return none;
  }
  /// Gives a free channel to a packet, until close().
  void hold(std::uint32_t number, Packet& packet) {
    free_[channels_[number].port] &= ~bit_of(channels_[number].index);
    *std::exchange(queues_[number].end, &packet.next) = &packet;
  }
  /// Puts a flit on the link in the cycle `start`.
  void send_flit(std::uint32_t number, Cycle start) {
    VirtualChannel& channel = channels_[number];
    --channel.credits;
    const Wire& wire = wires_[channel.port];
    flits_[wire.ends_at_sink].add(start + wire.flit_delay, number);
  }
  /// The same for many.
  void send_flits(std::span<const std::uint32_t> numbers, Cycle start);
  void count_packet(std::uint32_t number) { ++packets_[channels_[number].port]; }
  /// The flit just sent was a tail.
  void close(std::uint32_t number) {
    if (waits_for_tail_credit_) {
      draining_.insert(number);
    } else {
      release(channels_[number]);
    }
  }

  // For the receiver.
  Packet& front(std::uint32_t number) const { return *queues_[number].front; }
  /// Its tail has left the channel.
  Packet& take_packet(std::uint32_t number) {
    Queue& queue = queues_[number];
    Packet& packet = *queue.front;
    queue.front = std::exchange(packet.next, nullptr);
    queue.end = either(queue.front == nullptr, &queue.front, queue.end);
    return packet;
  }
  void discount_packet(std::uint32_t number) { --packets_[channels_[number].port]; }
  /// Puts a credit on the link in the cycle `start`.
  void return_credit(std::uint32_t number, Cycle start) {
    credits_.add(start + wires_[channels_[number].port].credit_delay, number);
  }
  void return_credits(std::span<const std::uint32_t> numbers, Cycle start);

 private:
  struct Queue {
    Packet* front = nullptr;
    Packet** end = &front;
  };
  /// It repeats a little of its Link, so that routers need not fetch those.
  struct Wire {
    const std::uint32_t* routes = nullptr;
    std::uint32_t first_output = 0;
    std::uint32_t link = 0;
    Cycle flit_delay = 0;
    Cycle credit_delay = 0;
    std::uint32_t ends_at_sink = 0;
  };

  void connect(std::uint32_t link, std::uint32_t port);
  std::uint8_t class_at(std::uint32_t link, const Packet& packet) const;
  std::uint32_t choose_link(const VirtualChannel& channel, const Packet& packet) const;
  void release(const VirtualChannel& channel) { free_[channel.port] |= bit_of(channel.index); }

  Links* links_;
  bool waits_for_tail_credit_;
  bool has_classes_;
  /// If all links have the same delay, a whole list of flits or credits is scheduled at once.
  std::optional<Cycle> common_flit_delay_;
  std::optional<Cycle> common_credit_delay_;
  std::uint32_t per_port_;
  std::uint32_t first_sink_;
  /// The channels of any class, of the lower and of the upper. If a port has an odd number of
  /// channels, the lower class has one more.
  std::array<std::uint64_t, 3> classes_;
  std::vector<std::uint32_t> ports_of_links_;

  // By port.
  std::vector<Wire> wires_;
  std::vector<std::uint64_t> free_;
  std::vector<std::uint32_t> packets_;

  std::vector<VirtualChannel> channels_;
  std::vector<Queue> queues_;
  BitSet draining_;  ///< The channels that are held until all their credits are back.

  std::array<Schedule<std::uint32_t>, 2> flits_;  ///< To routers, and to sinks.
  Schedule<std::uint32_t> credits_;
  WorkList selected_;
};

}  // namespace crosspoint
