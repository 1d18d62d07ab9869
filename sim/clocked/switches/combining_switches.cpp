// Combining switches (Pfister and Norton 1985). A request for the hot word that reaches a queue
// with another in it goes into the wait buffer of the switch that has sent both. The other, its
// carrier, goes on. When the carrier's reply comes back to that switch, it splits into two.
#include "sim/clocked/switches/fifo_switches.hpp"

namespace crosspoint {
namespace {

/// Tells the requests for the hot word from those that reach the same module as uniform traffic.
/// A request of several packets is for more than a word.
class HotWord {
 public:
  explicit HotWord(const Terminals& terminals)
      : terminals_(&terminals),
        module_(terminals.scenario().traffic.module),
        share_(share_in(terminals.scenario())),
        random_(terminals.stream(Purpose::hot_word)) {}

  bool is_wanted_by(const Packet& packet) const {
    return packet.request.module == module_ && !terminals_->is_one_of_several(packet) &&
           share_.happens(random_.draw(packet.request.birth, packet.processor)[0]);
  }

 private:
  static double share_in(const Scenario& scenario) {
    const double hot = scenario.can_combine() ? scenario.traffic.fraction : 0;
    return hot / (hot + (1 - hot) / static_cast<double>(scenario.module_count()));
  }

  const Terminals* terminals_;
  std::size_t module_;
  Chance share_;
  RandomStream random_;
};

class MergingSwitches final : public FifoSwitches {
 public:
  MergingSwitches(Links& links, std::size_t stage)
      : FifoSwitches(links, stage),
        stage_(static_cast<std::uint32_t>(stage)),
        hot_word_(links.terminals()) {}

  void run_cycle() override {
    const std::span<const Bid> bids = settle(collect_bids());
    move_packets(bids);
    for (const Bid& bid : bids) {
      if (bid.granted && hot_word_.is_wanted_by(*bid.packet)) {
        arrivals_.add(std::max(bid.packet->ready - 1, links().now()), {bid.packet, bid.output});
      }
    }
    // A packet joins its queue at the end of the last cycle before it could leave.
    arrivals_.take_due(links().now(), [this](Arrival arrival) { merge(arrival); });
  }

 private:
  struct Arrival {
    Packet* packet;
    std::uint32_t link;
  };

  void merge(Arrival arrival) {
    Terminals& terminals = links().terminals();
    Packet& packet = *arrival.packet;
    Link& link = links()[arrival.link];
    const std::uint32_t node = links().graph().links()[arrival.link].from.node;
    if (terminals.wait_buffers().held_in(node) >= links().network().wait_buffer) {
      return;
    }
    Packet* carrier = link.queue->packets().find_ahead(packet, [&](const Packet& other) {
      return other.flits == packet.flits && hot_word_.is_wanted_by(other);
    });
    if (carrier != nullptr) {
      link.queue->packets().remove_follower(packet);
      links().free_slot(link);
      terminals.wait_buffers().add(*carrier, {&packet, node, stage_});
      ++terminals.counts().combined;
      terminals.report(Event::Kind::merged, packet, place_of(links().graph(), arrival.link, false));
    }
  }

  std::uint32_t stage_;
  HotWord hot_word_;
  Schedule<Arrival> arrivals_;
};

/// The replies to the requests that have waited here bid first. Their carrier stays at the head of
/// its queue until they have all left, which can be in the same cycle.
class SplittingSwitches final : public FifoSwitches {
 public:
  SplittingSwitches(Links& links, std::size_t stage)
      : FifoSwitches(links, stage), mirror_stage_(links.graph().stages() + 1 - stage) {}

  void run_cycle() override {
    const std::span<Bid> heads = collect_bids();
    bids_.clear();
    for (const Bid& head : heads) {
      for (const WaitBuffers::Entry& entry : waiting_for(*head.packet)) {
        links().terminals().turn_round(*entry.packet);
        bids_.push_back(links().bid_of(*entry.packet, head.link));
      }
    }
    if (!bids_.empty()) {
      std::ranges::for_each(settle(bids_), [this](const Bid& bid) { split(bid); });
    }
    const auto must_stay = [this](const Bid& bid) { return !waiting_for(*bid.packet).empty(); };
    move_packets(settle(without(heads, must_stay)));
  }

 private:
  std::span<const WaitBuffers::Entry> waiting_for(const Packet& carrier) const {
    if (carrier.merged == 0) {
      return {};
    }
    const auto& entries = links().terminals().wait_buffers().entries_of(carrier);
    return {std::ranges::lower_bound(entries, mirror_stage_, {}, &WaitBuffers::Entry::stage),
            entries.end()};
  }

  void split(const Bid& bid) {
    Terminals& terminals = links().terminals();
    if (bid.granted) {
      terminals.wait_buffers().release(*links()[bid.link].queue->head(links().now()), *bid.packet);
      terminals.report(Event::Kind::split, *bid.packet,
                       place_of(links().graph(), bid.output, false));
      Link& output = links()[bid.output];
      output.queue->receive(output.carry(*bid.packet, links().now()));
    }
    links().report(bid);
  }

  std::size_t mirror_stage_;  ///< The number of these switches' stage on the way of the requests.
  std::vector<Bid> bids_;
};

}  // namespace

std::unique_ptr<Switches> make_combining_switches(Links& links, std::size_t stage) {
  if (links.direction() == Direction::requests) {
    return std::make_unique<MergingSwitches>(links, stage);
  }
  return std::make_unique<SplittingSwitches>(links, stage);
}

}  // namespace crosspoint
