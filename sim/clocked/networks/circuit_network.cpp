// Circuit switching through a crossbar, a multistage network or B buses. A request sets up its path
// stage by stage within one cycle. Until it loses it keeps others off the lines that it has won,
// and if it reaches its module it holds them all for the access.
#include "sim/clocked/interconnect.hpp"
#include "sim/clocked/switches/arbiter.hpp"

namespace crosspoint {
namespace {

class CircuitNetwork final : public Interconnect {
 public:
  explicit CircuitNetwork(Terminals& terminals)
      : terminals_(&terminals),
        wiring_(&terminals.workload().wiring()),
        lots_(terminals.stream(Purpose::arbitration)),
        port_free_at_(terminals.processors().size()),
        bus_free_at_(terminals.scenario().shape().buses),
        bus_arbiter_(terminals.scenario().network.arbiter, terminals.modules().size()) {
    for (std::size_t stage = 1; stage <= wiring_->stages(); ++stage) {
      const Arbiter arbiter(terminals.scenario().network.arbiter,
                            wiring_->stage(stage).size().inputs);
      links_.emplace_back(wiring_->lines(stage), Link{arbiter});
    }
  }

  void note_occupancy(Counts& /*counts*/) const override {}
  void note_state(Counts& /*counts*/) const override {}

  void carry_requests() override {
    collect_bids();
    for (std::size_t stage = 1; stage <= wiring_->stages(); ++stage) {
      contend_at(stage);
    }
    if (bus_free_at_.empty()) {
      for (const Bid& bid : bids_) {
        connect(bid.packet);
      }
    } else {
      contend_for_buses();
    }
  }

 private:
  struct Link {
    Arbiter arbiter;
    Cycle free_at = 0;
  };

  /// Between stages, a bid's `output` is the line that it has reached.
  void collect_bids() {
    bids_.clear();
    for (std::size_t index = 0; index < port_free_at_.size(); ++index) {
      const auto packet = terminals_->processors()[index].head(terminals_->now());
      if (packet && port_free_at_[index] <= terminals_->now()) {
        bids_.push_back({*packet, 0, index});
      }
    }
    terminals_->counts().attempts += bids_.size();
  }

  /// Each processor has one bid, so its number and the round of arbitration address a lot.
  void order(std::span<Bid> rivals, const Arbiter& arbiter, std::size_t round) const {
    if (rivals.size() > 1 && arbiter.draws_lots()) {
      for (Bid& bid : rivals) {
        bid.lot =
            lots_.draw(terminals_->now(), round * port_free_at_.size() + bid.packet.processor)[0] &
            arbiter.lot_mask();
      }
    }
    arbiter.order(rivals);
  }

  void contend_at(std::size_t stage) {
    const Stage& wiring = wiring_->stage(stage);
    for (Bid& bid : bids_) {
      bid.input = wiring.input_fed_by(bid.output);
      bid.output = wiring.next_line(bid.output, bid.packet.request.module);
      bid.granted = false;
    }
    for_each_output(bids_, [&](std::span<Bid> rivals) {
      const Link& link = links_[stage - 1][rivals.front().output];
      order(rivals, link.arbiter, stage);
      rivals.front().granted = link.free_at <= terminals_->now();
    });
    drop_losers(stage);
  }

  /// Each module has chosen a processor; now the modules contend for the free buses.
  void contend_for_buses() {
    const Cycle now = terminals_->now();
    for (Bid& bid : bids_) {
      bid.input = bid.output;
    }
    order(bids_, bus_arbiter_, 0);
    auto bus = bus_free_at_.begin();
    for (Bid& bid : bids_) {
      bus = std::find_if(bus, bus_free_at_.end(), [now](Cycle free_at) { return free_at <= now; });
      bid.granted = bus != bus_free_at_.end();
      if (bid.granted) {
        *bus = now + connect(bid.packet);
      }
    }
    bus_arbiter_.record(bids_);
    drop_losers(1);
    terminals_->counts().busy_buses +=
        std::ranges::count_if(bus_free_at_, [now](Cycle free_at) { return free_at > now; });
  }

  /// A loser stays at its processor, which repeats it or drops it.
  void drop_losers(std::size_t stage) {
    for (const Bid& bid : bids_) {
      if (!bid.granted) {
        terminals_->report(Event::Kind::refused, bid.packet, {stage, bid.output});
        ++terminals_->counts().at_modules;
      }
    }
    std::erase_if(bids_, [](const Bid& bid) { return !bid.granted; });
  }

  /// Sends all packets of the request, and holds its path while they are served. Returns how long.
  Cycle connect(const Packet& first) {
    const Cycle now = terminals_->now();
    Processor& processor = terminals_->processors()[first.processor];
    parts_.clear();
    for (auto next = processor.head(now); next && next->request == first.request;
         next = processor.head(now)) {
      parts_.push_back(*next);
      processor.release_head();
    }

    const std::uint64_t service =
        first.service > 0 ? first.service
                          : terminals_->modules()[first.request.module].time_for(parts_.size());
    // No run reaches the last Cycle, so a path that is held until then is held for the whole run.
    const auto duration = static_cast<Cycle>(std::min<std::uint64_t>(service, ~Cycle{0} - now));

    port_free_at_[first.processor] = now + duration;
    std::size_t line = first.processor;
    for (std::size_t stage = 1; stage <= wiring_->stages(); ++stage) {
      const std::size_t input = wiring_->stage(stage).input_fed_by(line);
      line = wiring_->stage(stage).next_line(line, first.request.module);
      // Only a whole path counts as a turn, or a request that loses further on would lose its
      // place.
      links_[stage - 1][line].arbiter.move_past(input);
      links_[stage - 1][line].free_at = now + duration;
      terminals_->report(Event::Kind::moved, first, {stage, line}, duration);
    }
    for (const Packet& part : parts_) {
      terminals_->hand_to_module(part);
    }
    return duration;
  }

  Terminals* terminals_;
  const Multistage* wiring_;
  RandomStream lots_;
  std::vector<Cycle> port_free_at_;
  std::vector<std::vector<Link>> links_;
  std::vector<Cycle> bus_free_at_;
  Arbiter bus_arbiter_;
  std::vector<Bid> bids_;
  std::vector<Packet> parts_;
};

}  // namespace

std::unique_ptr<Interconnect> make_circuit_network(Terminals& terminals) {
  return std::make_unique<CircuitNetwork>(terminals);
}

}  // namespace crosspoint
