// Circuit switching through a graph whose links all lead to later stages, or B buses. A request
// sets up its path stage by stage within one cycle. Until it loses it keeps others off the links
// that it has won, and if it reaches its module it holds them all for the access.
#include <algorithm>

#include "sim/clocked/arbiters/arbiter.hpp"
#include "sim/clocked/interconnect.hpp"

namespace crosspoint {
namespace {

/// Calls `visit` with the bids for each output in turn, which it may reorder among themselves.
void for_each_output(std::span<Bid> bids, auto visit) {
  std::ranges::sort(bids, {}, &Bid::output);
  while (!bids.empty()) {
    std::size_t rivals = 1;
    while (rivals < bids.size() && bids[rivals].output == bids.front().output) {
      ++rivals;
    }
    visit(bids.first(rivals));
    bids = bids.subspan(rivals);
  }
}

class CircuitNetwork final : public Interconnect {
 public:
  explicit CircuitNetwork(Terminals& terminals)
      : terminals_(&terminals),
        network_(&terminals.scenario().network),
        wiring_(&terminals.workload().wiring(Direction::requests)),
        arbitration_(terminals.stream(Purpose::arbitration)),
        heads_(terminals.processors().size()),
        bus_free_at_(network_->on_buses() ? network_->buses : 0),
        bus_arbiter_(*network_->arbiter, terminals.modules().size()) {
    for (const Graph::Link& link : graph().links()) {
      const Graph::Port from = link.from;
      const std::size_t inputs = from.is_terminal() ? 1 : graph().switches()[from.node].size.inputs;
      links_.push_back({Arbiter(*network_->arbiter, inputs)});
    }
  }

  void note_occupancy(Counts& /*counts*/) const override {}
  void note_state(Counts& /*counts*/) const override {}

  void carry_requests() override {
    collect_bids();
    for (std::size_t stage = 1; stage <= graph().stages(); ++stage) {
      contend_at(stage);
    }
    if (network_->on_buses()) {
      contend_for_buses();
      return;
    }
    for (const Bid& bid : bids_) {
      connect(*bid.packet);
    }
  }

 private:
  struct HeldLink {
    Arbiter arbiter;
    Cycle free_at = 0;
  };

  const Graph& graph() const { return wiring_->graph; }
  Graph::Port end_of(std::size_t link) const { return graph().links()[link].to; }

  std::uint32_t next_link(std::size_t link, const Packet& packet) const {
    const auto draw = terminals_->paths().draw_for(packet, Direction::requests);
    return static_cast<std::uint32_t>(wiring_->next_link(link, packet.request.module, draw));
  }

  /// Between stages, a bid's `output` is the link that it has reached: first its processor's own.
  void collect_bids() {
    const Cycle now = terminals_->now();
    bids_.clear();
    for (std::uint32_t index = 0; index < heads_.size(); ++index) {
      const Processor& processor = terminals_->processors()[index];
      if (processor.length() > 0 && links_[index].free_at <= now) {
        heads_[index] = processor.head(now);
        bids_.push_back({.packet = &heads_[index], .output = index});
      }
    }
    terminals_->counts().attempts += bids_.size();
  }

  /// A processor has one bid, so its number and the stage address that bid's tie-break.
  void order(std::span<Bid> rivals, const Arbiter& arbiter, std::size_t stage) const {
    if (rivals.size() > 1 && network_->arbiter->by_chance) {
      for (Bid& bid : rivals) {
        const std::size_t place = stage * heads_.size() + bid.packet->processor;
        bid.tie_break = arbitration_.draw(terminals_->now(), place)[0] & arbiter.tie_break_mask();
      }
    }
    arbiter.order(rivals);
  }

  /// Takes the bids that have reached a switch of the stage through it, and drops the losers.
  void contend_at(std::size_t stage) {
    rivals_.clear();
    std::erase_if(bids_, [&](const Bid& bid) {
      const Graph::Port at = end_of(bid.output);
      if (graph().stage_of(at) == stage) {
        rivals_.push_back({bid.packet, at.index, next_link(bid.output, *bid.packet), bid.output});
      }
      return graph().stage_of(at) == stage;
    });
    for_each_output(rivals_, [&](std::span<Bid> rivals) {
      const HeldLink& link = links_[rivals.front().output];
      order(rivals, link.arbiter, stage);
      rivals.front().granted = link.free_at <= terminals_->now();
    });
    for (const Bid& bid : rivals_) {
      report(bid, bid.link < graph().sources());
      if (bid.granted) {
        bids_.push_back(bid);
      }
    }
  }

  /// Each module has chosen a processor; now the modules contend for the free buses.
  void contend_for_buses() {
    const Cycle now = terminals_->now();
    for (Bid& bid : bids_) {
      bid.input = end_of(bid.output).index;
    }
    order(bids_, bus_arbiter_, 0);
    auto bus = bus_free_at_.begin();
    for (Bid& bid : bids_) {
      bus = std::find_if(bus, bus_free_at_.end(), [now](Cycle free_at) { return free_at <= now; });
      bid.granted = bus != bus_free_at_.end();
      if (bid.granted) {
        *bus = now + connect(*bid.packet);
      } else {
        report(bid, false);
      }
    }
    bus_arbiter_.record(bids_);
    terminals_->counts().busy_buses +=
        std::ranges::count_if(bus_free_at_, [now](Cycle free_at) { return free_at > now; });
  }

  /// A loser stays at its processor, which repeats it or drops it. It counts as waiting for its
  /// module.
  void report(const Bid& bid, bool entering) {
    terminals_->counts().at_modules += bid.granted ? 0 : 1;
    if (terminals_->is_watched()) {
      terminals_->report(bid.granted ? Event::Kind::reserved : Event::Kind::refused, *bid.packet,
                         place_of(graph(), bid.output, entering));
    }
  }

  /// Sends all packets of the request, and holds its path while they are served. Returns how long.
  Cycle connect(const Packet& first) {
    const Cycle now = terminals_->now();
    Processor& processor = terminals_->processors()[first.processor];
    parts_.clear();
    while (processor.length() > 0 && processor.head(now).request == first.request) {
      parts_.push_back(processor.head(now));
      processor.release_head();
    }

    const std::uint64_t service =
        first.service > 0 ? first.service
                          : terminals_->modules()[first.request.module].time_for(parts_.size());
    // No run reaches the last Cycle, so a path that is held until then is held for the whole run.
    const auto duration = static_cast<Cycle>(std::min<std::uint64_t>(service, ~Cycle{0} - now));
    hold_path(first, duration);
    for (const Packet& part : parts_) {
      terminals_->hand_to_module(terminals_->pool().add(part));
    }
    return duration;
  }

  void hold_path(const Packet& packet, Cycle duration) {
    const Cycle end = terminals_->now() + duration;
    std::optional<std::size_t> input;
    const auto draw = terminals_->paths().draw_for(packet, Direction::requests);
    wiring_->walk(packet.processor, packet.request.module, draw, [&](std::size_t link) {
      links_[link].free_at = end;
      if (input) {
        // Only a whole path counts as a turn, or a request that loses further on would lose its
        // place.
        links_[link].arbiter.move_past(*input);
        terminals_->report(Event::Kind::moved, packet, place_of(graph(), link, false), duration);
      }
      input = end_of(link).index;
    });
  }

  Terminals* terminals_;
  const Network* network_;
  const Wiring* wiring_;
  RandomStream arbitration_;
  std::vector<Packet> heads_;  ///< What each processor bids with in this cycle.
  std::vector<HeldLink> links_;
  std::vector<Cycle> bus_free_at_;
  Arbiter bus_arbiter_;
  std::vector<Bid> bids_;
  std::vector<Bid> rivals_;
  std::vector<Packet> parts_;
};

}  // namespace

std::unique_ptr<Interconnect> make_circuit_network(Terminals& terminals) {
  return std::make_unique<CircuitNetwork>(terminals);
}

}  // namespace crosspoint
