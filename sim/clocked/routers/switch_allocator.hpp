#pragma once

#include <memory>
#include <span>

#include "sim/clocked/routers/channels.hpp"

namespace crosspoint {

/// Matches the inputs of the routers' switches to their outputs, for one flit each.
///
/// Where several channels of an input want one output, one of them stands for all: one that holds
/// its next channel before one that speculates, and otherwise the next in turn.
class SwitchAllocator {
 public:
  virtual ~SwitchAllocator() = default;

  /// Gives the winners among `bidders`, which are channels. The result lasts until the next call.
  virtual std::span<const std::uint32_t> allocate(std::span<const std::uint32_t> bidders) = 0;
};

/// Keeps track of whose turn it is among the channels of each input of a switch.
class ChannelTurns {
 public:
  ChannelTurns(const Network& network, const Channels& channels)
      : first_(std::size_t{channels.first_sink()} * network.input_speedup) {
    for (std::size_t index = 0; index < network.channels; ++index) {
      successors_[index] =
          static_cast<std::uint16_t>((index + network.input_speedup) % network.channels);
    }
  }

  std::size_t inputs() const { return first_.size(); }

  /// Below 128, and the lower the sooner. The highest bit says that the channel speculates.
  std::uint32_t rank(const VirtualChannel& channel) const {
    const std::uint32_t turn =
        static_cast<std::uint32_t>(channel.index - first_[channel.switch_input]) % 64;
    return turn | (channel.flits_left == 0 ? speculation_bit : 0);
  }
  void move_past(const VirtualChannel& winner) {
    first_[winner.switch_input] = successors_[winner.index];
  }

  static constexpr std::uint32_t speculation_bit = 64;

 private:
  std::vector<std::uint16_t> first_;
  std::array<std::uint16_t, 64> successors_{};
};

// Each is defined in the file of its name, and keeps references to its arguments.
/// For iSLIP and the separable allocator.
std::unique_ptr<SwitchAllocator> make_ranking_allocator(Links& links, const Channels& channels);
/// For any network.allocator.
std::unique_ptr<SwitchAllocator> make_matrix_allocator(Links& links, const Channels& channels);

}  // namespace crosspoint
