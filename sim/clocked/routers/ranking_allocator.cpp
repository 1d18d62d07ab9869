// iSLIP and the separable allocator on a list of bids. Few channels of a router bid in a step, so a
// matrix of bits would take longer to fill than to use. Instead each bid gets a rank at its port,
// which is its distance from that port's pointer, and the port keeps the lowest. All routers
// together then take three short loops without a branch.
#include "sim/clocked/routers/switch_allocator.hpp"

namespace crosspoint {
namespace {

template <bool inputs_offer>
class RankingAllocator final : public SwitchAllocator {
 public:
  RankingAllocator(const Links& links, const Channels& channels)
      : channels_(channels.all()),
        iterations_(links.network().iterations),
        classes_(links.terminals().scenario().traffic.classes.size()),
        turns_(links.network(), channels),
        ports_(classes_,
               Ports{std::vector<Port>(inputs_offer ? turns_.inputs() : channels.ports()),
                     std::vector<Port>(inputs_offer ? channels.ports() : turns_.inputs())}),
        contenders_(channels_.size()),
        offers_(turns_.inputs() + channels.ports()),
        winners_(turns_.inputs()),
        matched_inputs_(turns_.inputs()),
        matched_outputs_(channels.ports()) {}

  std::span<const std::uint32_t> allocate(std::span<const std::uint32_t> bidders) override {
    if (classes_ == 1 && iterations_ == 1) {
      iterate(bidders, ports_[0], true);
      return offers_.items();
    }
    for (std::size_t priority = 0; priority < classes_; ++priority) {
      contenders_.select(
          bidders, [&](std::uint32_t number) { return channels_[number].priority == priority; });
      match_contenders(ports_[priority]);
    }
    for (const std::uint32_t number : winners_.items()) {
      matched_inputs_.erase(channels_[number].switch_input);
      matched_outputs_.erase(channels_[number].output);
    }
    return winners_.take();
  }

 private:
  static constexpr std::uint64_t no_bid = UINT64_MAX;

  struct Port {
    std::uint64_t best = no_bid;
    std::uint32_t pointer = 0;
  };
  struct Ports {
    std::vector<Port> offering;
    std::vector<Port> accepting;
  };

  static std::uint32_t offering(const VirtualChannel& bid) {
    return inputs_offer ? bid.switch_input : bid.output;
  }
  static std::uint32_t accepting(const VirtualChannel& bid) {
    return inputs_offer ? bid.output : bid.switch_input;
  }

  /// The distance wraps round, so the least is that of the first partner at or after the pointer.
  /// Only the separable allocator puts a speculation after the bids for other ports too.
  ///
  ///     | speculates (separable only) | distance of the partner | ChannelTurns::rank() | channel |
  ///                                 62 61                     39 38                  32 31       0
  static std::uint64_t rank(std::uint32_t partner, const Port& port, std::uint32_t turn,
                            std::uint32_t number) {
    constexpr std::uint32_t distance_mask = (1U << 23U) - 1;  // Twice the ports of any switch.
    const std::uint32_t last = inputs_offer ? (turn & ChannelTurns::speculation_bit) << 24U : 0;
    return std::uint64_t{last | ((partner - port.pointer) & distance_mask) << 7U | turn} << 32U |
           number;
  }

  /// Says whether this is the port's first bid.
  static bool submit(Port& port, std::uint64_t rank) {
    return std::exchange(port.best, std::min(port.best, rank)) == no_bid;
  }
  /// The channel that the port has chosen. The port is then ready for the next iteration.
  static std::uint32_t take_choice(Port& port) {
    return static_cast<std::uint32_t>(std::exchange(port.best, no_bid));
  }

  /// Leaves the winners in `offers_`. Before that it holds the ports that offer, and then those
  /// that accept.
  void iterate(std::span<const std::uint32_t> bidders, Ports& ports, bool moves_pointers) {
    const VirtualChannel* const channels = channels_.data();
    Port* const offerers = ports.offering.data();
    Port* const accepters = ports.accepting.data();
    offers_.gather(bidders, [&](std::uint32_t number) {
      const VirtualChannel& bid = channels[number];
      Port& port = offerers[offering(bid)];
      return std::pair(submit(port, rank(accepting(bid), port, turns_.rank(bid), number)),
                       offering(bid));
    });
    offers_.gather(offers_.items(), [&](std::uint32_t offerer) {
      const std::uint32_t number = take_choice(offerers[offerer]);
      const VirtualChannel& bid = channels[number];
      Port& port = accepters[accepting(bid)];
      const std::uint32_t turn = inputs_offer ? turns_.rank(bid) : 0;
      return std::pair(submit(port, rank(offerer, port, turn, number)), accepting(bid));
    });
    offers_.gather(offers_.items(), [&](std::uint32_t accepter) {
      const std::uint32_t number = take_choice(accepters[accepter]);
      const VirtualChannel& bid = channels[number];
      turns_.move_past(bid);
      if (moves_pointers) {
        offerers[offering(bid)].pointer = accepter + 1;
        accepters[accepter].pointer = offering(bid) + 1;
      }
      return std::pair(true, number);
    });
  }

  void match_contenders(Ports& ports) {
    for (std::size_t iteration = 0; iteration < iterations_ && !contenders_.empty(); ++iteration) {
      contenders_.keep([this](std::uint32_t number) {
        return !matched_inputs_.contains(channels_[number].switch_input) &&
               !matched_outputs_.contains(channels_[number].output);
      });
      iterate(contenders_.items(), ports, iteration == 0);
      for (const std::uint32_t number : offers_.items()) {
        winners_.add(number);
        matched_inputs_.insert(channels_[number].switch_input);
        matched_outputs_.insert(channels_[number].output);
      }
    }
  }

  std::span<const VirtualChannel> channels_;
  std::size_t iterations_;
  std::size_t classes_;
  ChannelTurns turns_;
  std::vector<Ports> ports_;  ///< By class.
  WorkList contenders_;
  WorkList offers_;
  WorkList winners_;
  BitSet matched_inputs_;
  BitSet matched_outputs_;
};

}  // namespace

std::unique_ptr<SwitchAllocator> make_ranking_allocator(Links& links, const Channels& channels) {
  if (links.network().allocator == "separable") {
    return std::make_unique<RankingAllocator<true>>(links, channels);
  }
  return std::make_unique<RankingAllocator<false>>(links, channels);
}

}  // namespace crosspoint
