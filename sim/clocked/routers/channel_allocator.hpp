#pragma once

#include <span>
#include <vector>

#include "sim/clocked/routers/channels.hpp"

namespace crosspoint {

/// Gives the free channels of the routers' outputs to the packets that wait for one. These are the
/// rules of iSLIP and of the separable allocator, with channels in the place of ports. A packet
/// asks for all free channels of its class at one output, so each output is a small problem of its
/// own, and most have a single packet. That is many times as fast as a matrix of all channels.
class ChannelAllocator {
 public:
  struct Grant {
    std::uint32_t waiter;  ///< The channel at whose front the packet stands.
    std::uint32_t channel;
  };

  /// Keeps a reference to `channels`.
  ChannelAllocator(const Network& network, const Channels& channels);

  /// The packet at the front of `waiter` needs a channel of `port`, and asks until it has one.
  void ask(std::uint32_t waiter, std::uint32_t port) {
    wanted_.add_if(first_waiter_[port] == nobody, port);
    next_rival_[waiter] = std::exchange(first_waiter_[port], waiter);
  }
  /// Calls `visit(waiter, port)` for all that ask.
  void for_each_waiter(auto visit) const {
    for (const std::uint32_t port : wanted_.items()) {
      for (std::uint32_t waiter = first_waiter_[port]; waiter != nobody;
           waiter = next_rival_[waiter]) {
        visit(waiter, port);
      }
    }
  }

  /// The result lasts until the next call.
  std::span<const Grant> allocate();

 private:
  static constexpr std::uint32_t nobody = Channels::none;

  struct Rival {
    std::uint32_t waiter;  ///< `nobody` once it has a channel.
    std::uint8_t priority;
    std::uint64_t wanted = 0;    ///< The channels that it asks for in this iteration.
    std::uint32_t won = nobody;  ///< The index of the one that it gets.
  };

  std::uint64_t free_for(std::uint32_t waiter, std::uint32_t port) const {
    return channels_->free_channels(port, channels_->all()[waiter].channel_class);
  }
  void settle_rivals(std::uint32_t port);
  /// Gives the channels that it has granted.
  std::uint64_t iterate(std::uint32_t port, std::span<Rival> rivals, std::uint64_t free,
                        bool moves_pointers);
  /// The index of the first channel in turn that chooses `rival`, or `nobody`.
  std::uint32_t first_to_choose(const Rival& rival, std::uint32_t port,
                                std::span<const Rival> rivals) const;
  std::uint32_t choice_of(std::uint32_t waiter, std::uint32_t port, std::uint64_t among) const;
  void grant(std::uint32_t waiter, std::uint32_t channel, bool moves_pointers);

  const Channels* channels_;
  std::uint32_t per_port_;
  bool waiters_choose_first_;
  std::size_t iterations_;

  WorkList wanted_;                          ///< The ports that have waiters.
  std::vector<std::uint32_t> first_waiter_;  ///< By port.
  std::vector<std::uint32_t> next_rival_;    ///< By waiter.
  // Round-robin pointers, each one past the number of the last partner.
  std::vector<std::uint32_t> waiter_pointers_;
  std::vector<std::uint32_t> channel_pointers_;

  WorkList with_one_waiter_;  ///< This and `with_rivals_` list ports that have a free channel.
  WorkList with_rivals_;
  std::vector<Rival> rivals_;
  std::vector<Grant> grants_;
  std::size_t granted_ = 0;
};

}  // namespace crosspoint
