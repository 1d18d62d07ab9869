// The fabric of virtual-channel routers, with the sources that cut packets into flits and the sinks
// that put them together again.
#include <numeric>

#include "sim/clocked/networks/fabric.hpp"
#include "sim/clocked/routers/routers.hpp"

namespace crosspoint {
namespace {

class FlitFabric final : public Fabric {
 public:
  FlitFabric(Terminals& terminals, Direction direction)
      : Fabric(terminals, direction),
        channels_(links_),
        routers_(links_, channels_),
        sources_(links_.graph().sources()),
        sending_(sources_.size()),
        chosen_(sending_),
        tails_(sinks()),
        freed_(2 * sinks()),
        turned_away_(sinks()),
        blocked_(turned_away_.size()) {
    first_ports_.push_back(channels_.first_sink());
    for (std::size_t stage = 1; stage <= links_.graph().stages(); ++stage) {
      first_ports_.push_back(
          channels_.port_of_link(links_.graph().links_into_stage(stage).front()));
    }
  }

  void run_cycle() override {
    links_.begin_cycle();
    routers_.run_cycle();
    receive_flits();
    start_packets();
    send_flits();
  }

  std::uint32_t packets_of(std::size_t link) const override {
    return channels_.packets()[channels_.port_of_link(link)];
  }

  /// The ports of a stage are numbered in a row.
  std::size_t packets_in(std::size_t stage) const override {
    const auto packets =
        channels_.packets().subspan(first_ports_[stage], links_.buffered_in(stage).size());
    return std::accumulate(packets.begin(), packets.end(), std::uint32_t{0});
  }

  std::vector<Wait> waits() const override { return channels_.waits(); }

 private:
  struct Source {
    std::uint32_t channel = 0;
    std::uint32_t next_index = 0;  ///< Where the search for a channel begins.
    std::uint32_t flits_left = 0;
  };
  /// A whole packet at its sink, and the channel whose credit its tail still has.
  struct Arrival {
    Packet* packet;
    std::uint32_t channel;
  };

  /// There is one for each link into a destination.
  std::size_t sinks() const { return channels_.ports() - channels_.first_sink(); }
  std::uint32_t receiver_at(std::uint32_t sink) const {
    return links_.all()[channels_.link_of_port(channels_.first_sink() + sink)].end.index;
  }

  void start_packets() {
    const auto is_idle = [this](std::size_t number) { return sources_[number].flits_left == 0; };
    for_each_offer(is_idle, [this](std::uint32_t number, Packet& packet) {
      Source& source = sources_[number];
      const std::uint32_t channel =
          channels_.first_open(channels_.port_of_link(number), source.next_index);
      links_.report(packet, channel != Channels::none, {.line = number, .entering = true});
      if (channel == Channels::none) {
        terminals_->pool().remove(packet);
        return;
      }
      release_sender(number);
      packet.next = nullptr;
      channels_.hold(channel, packet);
      channels_.count_packet(channel);
      source = {channel, channels_[channel].index + 1U, packet.flits};
      sending_.add(number);
    });
  }

  void send_flits() {
    Source* const sources = sources_.data();
    const std::span<const VirtualChannel> channels = channels_.all();
    chosen_.gather(sending_.items(), [=](std::uint32_t number) {
      const bool sends = channels[sources[number].channel].credits > 0;
      sources[number].flits_left -= sends ? 1 : 0;
      return std::pair(sends, sources[number].channel);
    });
    channels_.send_flits(chosen_.items(), terminals_->now());
    chosen_.gather(sending_.items(), [=](std::uint32_t number) {
      return std::pair(sources[number].flits_left == 0, sources[number].channel);
    });
    for (const std::uint32_t channel : chosen_.items()) {
      channels_.close(channel);
    }
    sending_.keep([=](std::uint32_t number) { return sources[number].flits_left > 0; });
  }

  /// A sink takes each flit at once. The credit of a tail goes back when its packet is handed over.
  void receive_flits() {
    channels_.take_flits_at_sinks([this](std::uint32_t number) {
      const bool is_tail = ++channels_[number].flits == channels_.front(number).flits;
      tails_.add_if(is_tail, number);
      freed_.add_if(!is_tail, number);
    });
    terminals_->counts().flits += tails_.items().size() + freed_.items().size();
    for (const std::uint32_t number : tails_.take()) {
      channels_[number].flits = 0;
      arrive({&channels_.take_packet(number), number});
    }
    blocked_.for_each([this](std::uint32_t sink) { try_again(sink); });
    channels_.return_credits(freed_.take(), terminals_->now());
  }

  std::uint32_t sink_of(std::uint32_t channel) const {
    return channels_.all()[channel].port - channels_.first_sink();
  }

  void arrive(Arrival arrival) {
    const std::uint32_t sink = sink_of(arrival.channel);
    check_destination(*arrival.packet, receiver_at(sink));
    if (blocked_.contains(sink) || !has_room(receiver_at(sink))) {
      turned_away_[sink].push(arrival);
      blocked_.insert(sink);
    } else {
      deliver(arrival);
    }
  }

  void try_again(std::uint32_t sink) {
    Fifo<Arrival>& waiting = turned_away_[sink];
    if (has_room(receiver_at(sink))) {
      deliver(waiting.pop());
      blocked_.erase_if(waiting.empty(), sink);
    } else {
      links_.report(*waiting.front().packet, false,
                    {links_.graph().stages() + 1, receiver_at(sink)});
    }
  }

  void deliver(Arrival arrival) {
    freed_.add(arrival.channel);
    channels_.discount_packet(arrival.channel);
    hand_over(*arrival.packet);
  }

  Channels channels_;
  Routers routers_;
  std::vector<std::uint32_t> first_ports_;  ///< By stage. Entry 0 is for the sinks.
  std::vector<Source> sources_;
  WorkList sending_;  ///< The sources that have a packet under way.
  WorkList chosen_;   ///< Some of their channels.
  WorkList tails_;    ///< The channels on which sinks have just received a tail.
  WorkList freed_;    ///< The channels in which sinks have freed a slot.
  std::vector<Fifo<Arrival>> turned_away_;  ///< By sink, the packets that found the module full.
  BitSet blocked_;                          ///< The sinks that have such packets.
};

}  // namespace

std::unique_ptr<Fabric> make_flit_fabric(Terminals& terminals, Direction direction) {
  return std::make_unique<FlitFabric>(terminals, direction);
}

}  // namespace crosspoint
