#pragma once

#include <utility>

#include "scenario/scenario.hpp"
#include "sim/clocked/packet_queue.hpp"

namespace crosspoint {

/// Serves one packet at a time, by priority and then in order of arrival, without pre-emption.
class MemoryModule {
 public:
  /// `service` and `durations` must outlive it. `places` are for waiting requests and replies.
  MemoryModule(std::uint32_t index, const Time& service, const RandomStream& durations,
               std::size_t places)
      : index_(index),
        constant_service_(service.kind == Time::Kind::constant ? static_cast<Cycle>(service.mean())
                                                               : 0),
        service_(&service),
        durations_(&durations),
        places_(places) {}

  /// The requests here, the one in service included.
  std::size_t length() const { return length_; }
  /// The answers that wait for the network.
  std::size_t replies() const { return replies_; }
  /// `awaited` are the packets that it has begun to receive.
  bool has_room(std::size_t awaited = 0) const { return has_room_beside(replies() + awaited); }
  bool has_room_beside(std::size_t packets) const { return length() + packets <= places_; }

  /// How long it will take over the next `packets` that it accepts. That can be more than a Cycle
  /// holds.
  std::uint64_t time_for(std::size_t packets) const {
    std::uint64_t total = 0;
    for (Cycle ahead = 0; ahead < packets; ++ahead) {
      total += service_of(accepted_ + ahead);
    }
    return total;
  }

  void accept(Packet& packet, Cycle now) {
    packet.service = packet.service > 0 ? packet.service : service_of(accepted_++);
    // In an idle module nothing can pass a packet of the highest class, so it needs no queue.
    if (length_++ == 0 && packet.priority == 0) {
      begin_service(packet);
    } else {
      packet.ready = now;
      waiting_.push(packet);
    }
  }

  /// If a service begins in this cycle, lengthens it by `extra(packet)`. It must have work.
  void prolong(Cycle now, auto extra) {
    take_next(now);
    if (cycles_left_ == serving_->service) {
      cycles_left_ = serving_->service += extra(*serving_);
    }
  }

  /// Works for one cycle, and gives the packet whose service that ends, or null. It must have work.
  Packet* serve(Cycle now) {
    take_next(now);
    if (--cycles_left_ > 0) {
      return nullptr;
    }
    --length_;
    return std::exchange(serving_, nullptr);
  }

  /// Queues a new reply, or one that has been turned back.
  void add_reply(Packet& reply, Cycle now) {
    answers_.push_present(reply, std::max(now, reply.ready));
    ++replies_;
  }
  /// Null when none is ready.
  const Packet* next_reply(Cycle now) const { return answers_.head(now); }
  Packet& take_reply(Cycle now) {
    Packet& reply = *answers_.head(now);
    answers_.pop(reply);
    --replies_;
    return reply;
  }

 private:
  void take_next(Cycle now) {
    if (serving_ == nullptr) {
      begin_service(*waiting_.head(now));
      waiting_.pop(*serving_);
    }
  }

  void begin_service(Packet& packet) {
    serving_ = &packet;
    cycles_left_ = packet.service;
  }

  /// Several packets can come in one cycle, so these draws are addressed by the packet's number.
  Cycle service_of(Cycle number) const {
    return constant_service_ > 0
               ? constant_service_
               : static_cast<Cycle>(service_->draw(durations_->uniform(number, index_)));
  }

  std::uint32_t length_ = 0;
  std::uint32_t replies_ = 0;
  std::uint32_t index_;
  Cycle constant_service_;  ///< 0 for a random one.
  Cycle cycles_left_ = 0;
  Cycle accepted_ = 0;
  Packet* serving_ = nullptr;
  const Time* service_;
  const RandomStream* durations_;
  std::size_t places_;
  PacketQueue waiting_;
  PacketQueue answers_;
};

}  // namespace crosspoint
