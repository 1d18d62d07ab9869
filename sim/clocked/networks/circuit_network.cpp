// Circuit switching through a graph, or over B buses. A request sets up its path link by link
// within one cycle. Until it loses it keeps others off the links that it has won, and if it reaches
// its module it holds them all for the access. The links are given out in steps, in an order that
// all paths follow; in a multistage network a step is a stage.
#include <algorithm>

#include "sim/clocked/arbiters/arbiter.hpp"
#include "sim/clocked/interconnect.hpp"

namespace crosspoint {
namespace {

class CircuitNetwork final : public Interconnect {
 public:
  explicit CircuitNetwork(Terminals& terminals)
      : terminals_(&terminals),
        network_(&terminals.scenario().network),
        wiring_(&terminals.workload().wiring(Direction::requests)),
        steps_(&terminals.workload().order_of_links()),
        bids_at_(std::ranges::max(*steps_) + 1),
        arbitration_(terminals.stream(Purpose::arbitration)),
        heads_(terminals.processors().size()),
        paths_(heads_.size()),
        bus_free_at_(network_->on_buses() ? network_->buses : 0),
        bus_arbiter_(*network_->arbiter, terminals.modules().size()) {
    for (const Graph::Link& link : graph().links()) {
      links_.push_back({Arbiter(*network_->arbiter, graph().inputs_before(link))});
    }
  }

  void note_occupancy(Counts& /*counts*/) const override {}
  void note_state(Counts& /*counts*/) const override {}

  void carry_requests() override {
    collect_bids();
    for (std::size_t step = 1; step < bids_at_.size(); ++step) {
      contend_at(step);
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
    std::uint32_t bids = 0;  ///< The bids that have chosen it, and wait for its step.
  };

  const Graph& graph() const { return wiring_->graph; }
  Graph::Port end_of(std::size_t link) const { return graph().links()[link].to; }

  /// An adaptive switch takes a free link with the fewest bids so far.
  std::uint32_t next_link(std::size_t link, const Packet& packet) const {
    const auto draw = terminals_->paths().draw_for(packet, Direction::requests);
    const auto score = [this](std::size_t next) {
      return std::pair(links_[next].free_at <= terminals_->now(), ~links_[next].bids);
    };
    return static_cast<std::uint32_t>(
        network_->path_choice == PathChoice::adaptive
            ? wiring_->best_link(link, packet.request.module, draw, score)
            : wiring_->next_link(link, packet.request.module, draw));
  }

  /// A request that has won `link` bids for the next, or has reached its module.
  void go_on(Packet& packet, std::uint32_t link) {
    paths_[packet.processor].push_back(link);
    if (end_of(link).is_terminal()) {
      bids_.push_back({.packet = &packet, .output = link});
      return;
    }
    const std::uint32_t next = next_link(link, packet);
    ++links_[next].bids;
    bids_at_[(*steps_)[next]].push_back({&packet, end_of(link).index, next, link});
  }

  void collect_bids() {
    const Cycle now = terminals_->now();
    bids_.clear();
    for (std::uint32_t index = 0; index < heads_.size(); ++index) {
      const Processor& processor = terminals_->processors()[index];
      if (processor.length() > 0 && links_[index].free_at <= now) {
        heads_[index] = processor.head(now);
        paths_[index].clear();
        go_on(heads_[index], index);
        ++terminals_->counts().attempts;
      }
    }
  }

  /// A processor has one bid, so its number and the step address that bid's tie-break.
  void order(std::span<Bid> rivals, const Arbiter& arbiter, std::size_t step) const {
    if (rivals.size() > 1 && network_->arbiter->by_chance) {
      for (Bid& bid : rivals) {
        const std::size_t place = step * heads_.size() + bid.packet->processor;
        bid.tie_break = arbitration_.draw(terminals_->now(), place)[0] & arbiter.tie_break_mask();
      }
    }
    arbiter.order(rivals);
  }

  /// Gives out the links of one step, and drops the losers.
  void contend_at(std::size_t step) {
    for_each_output(bids_at_[step], [&](std::span<Bid> rivals) {
      HeldLink& link = links_[rivals.front().output];
      order(rivals, link.arbiter, step);
      rivals.front().granted = link.free_at <= terminals_->now();
      link.bids = 0;
    });
    for (const Bid& bid : bids_at_[step]) {
      report(bid, bid.link < graph().sources());
      if (bid.granted) {
        go_on(*bid.packet, bid.output);
      }
    }
    bids_at_[step].clear();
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
        first.service > 0 ? first.service + terminals_->time_until_needed(first)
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
    for (const std::uint32_t link : paths_[packet.processor]) {
      links_[link].free_at = end;
      if (input) {
        // Only a whole path counts as a turn, or a request that loses further on would lose its
        // place.
        links_[link].arbiter.move_past(*input);
        terminals_->report(Event::Kind::moved, packet, place_of(graph(), link, false), duration);
      }
      input = end_of(link).index;
    }
  }

  Terminals* terminals_;
  const Network* network_;
  const Wiring* wiring_;
  const std::vector<std::uint32_t>* steps_;  ///< Of each link.
  std::vector<std::vector<Bid>> bids_at_;    ///< By step.
  RandomStream arbitration_;
  std::vector<Packet> heads_;                      ///< What each processor bids with in this cycle.
  std::vector<std::vector<std::uint32_t>> paths_;  ///< The links that those have won.
  std::vector<HeldLink> links_;
  std::vector<Cycle> bus_free_at_;
  Arbiter bus_arbiter_;
  std::vector<Bid> bids_;  ///< The bids that have reached their modules.
  std::vector<Packet> parts_;
};

}  // namespace

std::unique_ptr<Interconnect> make_circuit_network(Terminals& terminals) {
  return std::make_unique<CircuitNetwork>(terminals);
}

}  // namespace crosspoint
