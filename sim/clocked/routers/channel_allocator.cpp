#include "sim/clocked/routers/channel_allocator.hpp"

#include <algorithm>

namespace crosspoint {

ChannelAllocator::ChannelAllocator(const Network& network, const Channels& channels)
    : channels_(&channels),
      per_port_(channels.per_port()),
      waiters_choose_first_(network.channel_allocator == ChannelAllocation::separable),
      iterations_(network.channel_iterations),
      wanted_(channels.ports()),
      first_waiter_(channels.ports(), nobody),
      next_rival_(channels.all().size()),
      waiter_pointers_(next_rival_),
      channel_pointers_(next_rival_),
      with_one_waiter_(wanted_),
      with_rivals_(wanted_),
      grants_(next_rival_.size()) {}

std::span<const ChannelAllocator::Grant> ChannelAllocator::allocate() {
  granted_ = 0;
  wanted_.keep([this](std::uint32_t port) {
    const bool is_alone = next_rival_[first_waiter_[port]] == nobody;
    const std::uint8_t own_class = channels_->all()[first_waiter_[port]].channel_class;
    const bool has_free =
        channels_->free_channels(port, either(is_alone, own_class, std::uint8_t{0})) != 0;
    with_one_waiter_.add_if(both(has_free, is_alone), port);
    with_rivals_.add_if(both(has_free, !is_alone), port);
    return !has_free;
  });
  for (const std::uint32_t port : with_one_waiter_.take()) {
    const std::uint32_t waiter = std::exchange(first_waiter_[port], nobody);
    grant(waiter, port * per_port_ + choice_of(waiter, port, free_for(waiter, port)), true);
  }
  for (const std::uint32_t port : with_rivals_.take()) {
    settle_rivals(port);
  }
  return {grants_.data(), granted_};
}

/// Each class in turn gets the channels that higher ones have left.
void ChannelAllocator::settle_rivals(std::uint32_t port) {
  rivals_.clear();
  for (std::uint32_t waiter = std::exchange(first_waiter_[port], nobody); waiter != nobody;
       waiter = next_rival_[waiter]) {
    rivals_.push_back({waiter, channels_->all()[waiter].priority});
  }
  if (!std::ranges::is_sorted(rivals_, {}, &Rival::priority)) {
    std::ranges::sort(rivals_, {}, &Rival::priority);
  }
  std::uint64_t free = channels_->free_channels(port);
  for (std::span<Rival> rest = rivals_; !rest.empty();) {
    const std::span<Rival> alike(rest.begin(), std::ranges::find_if(rest, [&](const Rival& rival) {
                                   return rival.priority != rest.front().priority;
                                 }));
    for (std::size_t iteration = 0; iteration < iterations_ && free != 0; ++iteration) {
      free &= ~iterate(port, alike, free, iteration == 0);
    }
    rest = rest.subspan(alike.size());
  }
  for (const Rival& rival : rivals_) {
    if (rival.waiter != nobody) {
      ask(rival.waiter, port);
    }
  }
}

// In iSLIP a waiter asks for all free channels, and accepts the next in turn that chooses it. In
// the separable allocator it asks for only the next.
std::uint64_t ChannelAllocator::iterate(std::uint32_t port, std::span<Rival> rivals,
                                        std::uint64_t free, bool moves_pointers) {
  for (Rival& rival : rivals) {
    const std::uint64_t options = rival.waiter == nobody ? 0 : free & free_for(rival.waiter, port);
    rival.wanted = waiters_choose_first_ && options != 0
                       ? bit_of(choice_of(rival.waiter, port, options))
                       : options;
  }
  for (Rival& rival : rivals) {
    rival.won = first_to_choose(rival, port, rivals);
  }
  std::uint64_t granted = 0;
  for (Rival& rival : rivals) {
    if (rival.won != nobody) {
      grant(std::exchange(rival.waiter, nobody), port * per_port_ + rival.won, moves_pointers);
      granted |= bit_of(rival.won);
    }
  }
  return granted;
}

std::uint32_t ChannelAllocator::first_to_choose(const Rival& rival, std::uint32_t port,
                                                std::span<const Rival> rivals) const {
  for (std::uint64_t untried = rival.wanted; untried != 0;) {
    const std::uint32_t index = choice_of(rival.waiter, port, untried);
    // Unsigned numbers wrap round, so the least distance is the first at or after the pointer.
    const std::uint32_t pointer = channel_pointers_[port * per_port_ + index];
    const auto comes_first = [&](const Rival& other) {
      return both((other.wanted & bit_of(index)) != 0,
                  other.waiter - pointer < rival.waiter - pointer);
    };
    if (std::ranges::none_of(rivals, comes_first)) {
      return index;
    }
    untried &= ~bit_of(index);
  }
  return nobody;
}

/// A waiter's pointer runs over the channels of all outputs, so one that points into another output
/// counts as 0.
inline std::uint32_t ChannelAllocator::choice_of(std::uint32_t waiter, std::uint32_t port,
                                                 std::uint64_t among) const {
  const std::uint32_t index = waiter_pointers_[waiter] - port * per_port_;
  return first_bit_from(among, either(index < per_port_, index, 0U));
}

inline void ChannelAllocator::grant(std::uint32_t waiter, std::uint32_t channel,
                                    bool moves_pointers) {
  if (moves_pointers) {
    waiter_pointers_[waiter] = channel + 1;
    channel_pointers_[channel] = waiter + 1;
  }
  grants_[granted_++] = {waiter, channel};
}

}  // namespace crosspoint
