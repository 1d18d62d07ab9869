#pragma once

#include <memory>
#include <stdexcept>

#include "sim/clocked/switches/links.hpp"
#include "sim/deadlock.hpp"
#include "support/branch_free.hpp"
#include "support/for_each_where.hpp"

namespace crosspoint {

/// One direction of a packet network on any graph: requests to the modules, or replies to the
/// processors. It makes the switches, and joins the terminals to their links.
class Fabric {
 public:
  virtual ~Fabric() = default;

  virtual void run_cycle() = 0;

  const Links& links() const { return links_; }
  /// The packets in a link's buffer, or on their way there.
  virtual std::uint32_t packets_of(std::size_t link) const = 0;
  /// The same for all of Links::buffered_in().
  virtual std::size_t packets_in(std::size_t stage) const = 0;
  /// The packets that have left the last link, but have not yet reached their destination in full.
  virtual std::size_t arriving() const { return 0; }
  /// What the packets at the fronts of its buffers need next.
  virtual std::vector<Wait> waits() const = 0;

 protected:
  Fabric(Terminals& terminals, Direction direction)
      : terminals_(&terminals),
        links_(terminals, direction),
        carries_replies_(direction == Direction::replies) {}

  /// Calls `visit(source, packet)` for each sender that has a packet ready and `is_free`. The
  /// packet is a copy in the pool, which `visit` keeps or removes.
  void for_each_offer(auto is_free, auto visit) {
    if (carries_replies_) {
      const std::span<const MemoryModule> modules = terminals_->modules();
      const auto offers = [&](std::size_t source) {
        return both(modules[source].replies() > 0, is_free(source));
      };
      for_each_where(modules.size(), offers, [&](std::uint32_t source) {
        if (const Packet* reply = modules[source].next_reply(terminals_->now())) {
          visit(source, terminals_->pool().add(*reply));
        }
      });
      return;
    }
    const std::span<const Processor> processors = terminals_->processors();
    const auto offers = [&](std::size_t source) {
      return both(processors[source].length() > 0, is_free(source));
    };
    for_each_where(processors.size(), offers, [&](std::uint32_t source) {
      ++terminals_->counts().attempts;
      visit(source, terminals_->pool().add() = terminals_->head_of(source));
    });
  }

  /// Takes away the packet that a sender has offered.
  void release_sender(std::size_t source) {
    if (carries_replies_) {
      terminals_->pool().remove(terminals_->modules()[source].take_reply(terminals_->now()));
    } else {
      terminals_->processors()[source].release_head();
    }
  }

  bool has_room(std::size_t receiver, std::size_t awaited = 0) const {
    return carries_replies_ || terminals_->modules()[receiver].has_room(awaited);
  }

  /// Only renewal routing, which ignores addresses, may bring a request to another module.
  void check_destination(Packet& packet, std::uint32_t receiver) const {
    if (packet.destination() == receiver) [[likely]] {
      return;
    }
    if (carries_replies_ || links_.network().routing != Routing::renewal) {
      throw std::logic_error("a topology routes a packet to the wrong destination");
    }
    packet.request.module = static_cast<std::uint16_t>(receiver);
  }

  void hand_over(Packet& packet) {
    if (carries_replies_) {
      terminals_->complete(packet);
    } else {
      terminals_->hand_to_module(packet);
    }
  }

  Terminals* terminals_;
  Links links_;

 private:
  bool carries_replies_;
};

// Each is defined in the file of its name, and keeps a reference to `terminals`.
std::unique_ptr<Fabric> make_packet_fabric(Terminals& terminals, Direction direction);
std::unique_ptr<Fabric> make_wired_fabric(Terminals& terminals, Direction direction);
std::unique_ptr<Fabric> make_flit_fabric(Terminals& terminals, Direction direction);

}  // namespace crosspoint
