#pragma once

#include <optional>

#include "scenario/scenario.hpp"
#include "sim/clocked/packet_queue.hpp"

namespace crosspoint {

/// Serves one packet at a time, by priority and then in order of arrival, without pre-emption.
class MemoryModule {
 public:
  /// `service` and `durations` must outlive it. `places` are for waiting requests and replies.
  MemoryModule(std::size_t index, const Time& service, const RandomStream& durations,
               std::size_t places)
      : index_(index), service_(&service), durations_(&durations), places_(places) {}

  /// The packets here, the one in service included.
  std::size_t length() const { return waiting_.size() + (serving_ ? 1 : 0); }
  bool has_room() const { return length() + replies_.size() <= places_; }

  /// How long it will take over the next `packets` that it accepts. That can be more than a Cycle
  /// holds.
  std::uint64_t time_for(std::size_t packets) const;

  void accept(Packet packet, Cycle now);

  /// Works for one cycle, and gives the packet whose service that ends.
  std::optional<Packet> serve(Cycle now);

  /// Answers that wait for the network.
  PacketQueue& replies() { return replies_; }
  const PacketQueue& replies() const { return replies_; }

 private:
  /// Several packets can come in one cycle, so these draws are addressed by the packet's number.
  Cycle service_of(Cycle number) const;

  std::size_t index_;
  const Time* service_;
  const RandomStream* durations_;
  std::size_t places_;

  PacketQueue waiting_;
  std::optional<Packet> serving_;
  Cycle cycles_left_ = 0;
  Cycle accepted_ = 0;
  PacketQueue replies_;
};

}  // namespace crosspoint
