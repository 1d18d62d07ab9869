// CircuitNetwork for all lanes. Each processor has one bid, so that is a vector. Which bids meet
// differs from lane to lane, so they are ranked in vectors and then go through a table of the best
// rank for each line.
#if defined(CROSSPOINT_CIRCUITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_CIRCUITS_INL
#undef CROSSPOINT_CIRCUITS_INL
#else
#define CROSSPOINT_CIRCUITS_INL
#endif

#include <algorithm>

#include "sim/vector/circuits/buses-inl.hpp"
#include "sim/vector/fabric-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class CircuitFabric final : public LaneFabric {
 public:
  CircuitFabric(const Workload& workload, std::size_t first_replication)
      : LaneFabric(workload.scenario(), Direction::requests,
                   modules_keep_state(workload.scenario())
                       ? make_ports(workload.scenario().module_count(), &Port::module)
                       : make_ports(workload.scenario().processors.count, &Port::processor)),
        scenario_(workload.scenario()),
        count_(scenario_.processors.count),
        arbiter_(*scenario_.network.arbiter),
        holds_paths_(modules_queue(scenario_)),
        has_bundles_(bundles_packets(scenario_)),
        has_classes_(scenario_.traffic.classes.size() > 1),
        sorts_by_module_(modules_keep_state(scenario_)),
        arbitration_(scenario_.run.seed, first_replication, Purpose::arbitration),
        tie_breaks_(arbiter_.by_chance ? count_ : 0),
        buses_(scenario_),
        free_at_(count_),
        alive_(count_),
        wanted_(count_),
        ranks_(count_),
        bids_(count_),
        refused_by_module_(scenario_.observe.modules ? scenario_.module_count() : 0) {
    const Multistage& wiring = workload.multistage(Direction::requests);
    for (std::size_t stage = 1; stage <= wiring.stages(); ++stage) {
      add_links(wiring, stage);
    }
  }

  Vector run_cycle(Cycle now, Ports& offers, const CellRow* /*room*/) override {
    Vector attempts = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Mask bids = makes_bid(offers, processor, now);
      alive_[processor].store(flag(bids));
      count_attempts(processor, bids, attempts);
    }
    attempts_.add(attempts);
    for (std::size_t stage = 1; stage <= links_.size(); ++stage) {
      contend_at(stage, offers, now);
    }
    if (scenario_.network.on_buses()) {
      tie_breaks_.draw(arbitration_, now);
      buses_.allot(alive_, offers, tie_breaks_, free_buses(now));
    }
    count_refusals(offers, now);
    return connect(offers, now);
  }

  /// Only a whole path counts as a turn, and is held.
  void end_cycle(Cycle now) override {
    for (const Word place : winners_) {
      const Word lane = place % lanes;
      const Word processor = place / lanes;
      const Word module = wanted_.words()[place] / lanes;
      const Word duration = holds_paths_ ? std::min(arrivals_[module].service.lane[lane], ~now) : 1;
      free_at_.words()[place] = now + duration;
      for (StageLinks& links : links_) {
        const Word line = links.by_processor[processor] +
                          (links.by_module.empty() ? module : links.by_module[module]);
        if (holds_paths_) {
          links.free_at.words()[line * lanes + lane] = now + duration;
        }
        if (arbiter_.by_rotation) {
          const Word next = links.input[processor] + 1;
          links.first_inputs.words()[line * lanes + lane] = next == links.inputs ? 0 : next;
        }
        if (links.usage != nullptr) {
          links.usage->links[line].lane[lane] += duration;
        }
      }
    }
  }

  /// A loser counts as waiting for its module.
  void report(std::size_t lane, Counts& counts) const override {
    counts.attempts = attempts_.lane[lane];
    counts.at_modules += counts.attempts - connected_.lane[lane];
  }
  void report(std::size_t lane, Details& details) const override {
    LaneFabric::report(lane, details);
    for (std::size_t module = 0; module < refused_by_module_.size(); ++module) {
      details.servers[module].occupancy += refused_by_module_[module].real(lane);
    }
  }

 private:
  /// The lines out of a stage. The number of the line that a request wants is the sum of two
  /// parts, of which one depends on its processor and the other on its module.
  struct StageLinks {
    std::size_t inputs;
    StageUsage* usage;
    CellRow best;
    CellRow first_inputs;
    CellRow free_at;
    std::vector<Word> input;
    std::vector<Word> by_processor;
    std::vector<Word> by_module;  ///< Empty where it is the module itself.
  };

  void add_links(const Multistage& wiring, std::size_t stage) {
    const std::size_t lines = wiring.lines(stage);
    StageLinks& links = links_.emplace_back(
        StageLinks{wiring.stage(stage).size().inputs, usage_of(stage), CellRow(lines),
                   CellRow(arbiter_.by_rotation ? lines : 0), CellRow(holds_paths_ ? lines : 0)});
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const auto path = wiring.path(processor, 0);
      links.input.push_back(static_cast<Word>(wiring.stage(stage).input_fed_by(path[stage - 1])));
      links.by_processor.push_back(static_cast<Word>(path[stage]));
    }
    if (stage < wiring.stages()) {
      for (std::size_t module = 0; module < scenario_.module_count(); ++module) {
        links.by_module.push_back(static_cast<Word>(wiring.path(0, module)[stage]));
      }
    }
  }

  HWY_INLINE Mask makes_bid(const Ports& offers, std::size_t processor, Cycle now) const {
    const Mask present = offers[processor].is_present();
    return holds_paths_ ? hn::And(present, is_due(free_at_[processor].load(), now)) : present;
  }

  Vector living_bids() const {
    Vector bids = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      bids = hn::Add(bids, alive_[processor].load());
    }
    return bids;
  }

  void contend_at(std::size_t stage, const Ports& offers, Cycle now) {
    StageLinks& links = links_[stage - 1];
    if (links.usage != nullptr) {
      links.usage->bids.add(living_bids());
    }
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Vector module = offers[processor].module.load();
      const Vector line = links.by_module.empty() ? module : gather(links.by_module.data(), module);
      const Vector wanted = places(hn::Add(line, splat(links.by_processor[processor])));
      wanted_[processor].store(wanted);
      if (holds_paths_) {
        alive_[processor].store(hn::IfThenElseZero(
            is_due(gather(links.free_at.words(), wanted), now), alive_[processor].load()));
      }
    }
    tie_breaks_.draw(arbitration_, now, stage * count_);
    if (has_classes_) {
      keep_lowest(links.best, [&](std::size_t processor)
                                  HWY_ATTR { return offers[processor].priority.load(); });
    }
    if (arbiter_.by_age) {
      keep_lowest(links.best,
                  [&](std::size_t processor) HWY_ATTR { return offers[processor].birth.load(); });
    }
    keep_lowest(links.best, [&](std::size_t processor) HWY_ATTR {
      const Vector tie_break = arbiter_.by_chance ? tie_breaks_[processor].first : zero();
      const Vector first = arbiter_.by_rotation
                               ? gather(links.first_inputs.words(), wanted_[processor].load())
                               : zero();
      return rank_of(splat(links.input[processor]), links.inputs, tie_break, first);
    });
    if (links.usage != nullptr) {
      links.usage->grants.add(living_bids());
    }
  }

  /// Among the living bids for each line, keeps those with the lowest `rank(processor)`.
  HWY_INLINE void keep_lowest(CellRow& table, auto rank) {
    for (std::size_t processor = 0; processor < count_; ++processor) {
      ranks_[processor].store(rank(processor));
      bids_.append(places(processor), positive(alive_[processor].load()));
    }
    keep_lowest(table);
  }

  HWY_NOINLINE void keep_lowest(CellRow& table) {
    for (std::size_t line = 0, lines = table.size(); line < lines; ++line) {
      table[line].store(splat(~Word{0}));
    }
    Word* const best = table.words();
    const Word* const wanted = wanted_.words();
    const Word* const own = ranks_.words();
    Word* const alive = alive_.words();
    const std::span<const Word> bids = bids_.take();
    for (const Word bid : bids) {
      best[wanted[bid]] = std::min(best[wanted[bid]], own[bid]);
    }
    for (const Word bid : bids) {
      alive[bid] = best[wanted[bid]] == own[bid] ? 1 : 0;
    }
  }

  /// Each circuit holds a bus together with the line into its module.
  Vector free_buses(Cycle now) const {
    const CellRow& free_at = links_.back().free_at;
    Vector free = splat(scenario_.network.buses);
    for (std::size_t module = 0; module < free_at.size(); ++module) {
      free = minus(free, hn::Not(is_due(free_at[module].load(), now)));
    }
    return free;
  }

  void count_refusals(const Ports& offers, Cycle now) {
    for (std::size_t processor = 0; !refused_by_module_.empty() && processor < count_;
         ++processor) {
      bids_.append(wanted_[processor].load(), hn::AndNot(positive(alive_[processor].load()),
                                                         makes_bid(offers, processor, now)));
    }
    for (const Word place : bids_.take()) {
      ++refused_by_module_[place / lanes].lane[place % lanes];
    }
  }

  /// Turns the offers that have won into arrivals, and gives their packets.
  Vector connect(Ports& offers, Cycle now) {
    const bool lists_winners = sorts_by_module_ || arbiter_.by_rotation || usage_of(1) != nullptr;
    Vector connected = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      Port& offer = offers[processor];
      const Mask won = positive(alive_[processor].load());
      offer.present.store(zero(), won);
      connected = plus(connected, won);
      if (lists_winners) {
        bids_.append(places(processor), won);
      }
      if (!sorts_by_module_) {
        Port& arrival = arrivals_[processor];
        arrival.present.store(flag(won));
        arrival.module = offer.module;
        arrival.birth = offer.birth;
        arrival.priority = offer.priority;
        arrival.entered.store(splat(now));
      }
    }
    winners_ = bids_.take();
    if (sorts_by_module_) {
      sort_by_module(offers, now);
    }
    connected_.add(connected);
    return has_bundles_ ? packets_won(offers) : connected;
  }

  Vector packets_won(const Ports& offers) const {
    Vector packets = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      packets = hn::Add(packets, hn::IfThenElseZero(positive(alive_[processor].load()),
                                                    offers[processor].packets.load()));
    }
    return packets;
  }

  void sort_by_module(const Ports& offers, Cycle now) {
    for (Port& arrival : arrivals_) {
      arrival.present.store(zero());
      arrival.entered.store(splat(now));
    }
    for (const Word place : winners_) {
      const std::size_t lane = place % lanes;
      const Port& offer = offers[place / lanes];
      Port& arrival = arrivals_[offer.module.lane[lane]];
      arrival.present.lane[lane] = 1;
      arrival.processor.lane[lane] = place / lanes;
      arrival.birth.lane[lane] = offer.birth.lane[lane];
      arrival.priority.lane[lane] = offer.priority.lane[lane];
      if (has_bundles_) {
        arrival.packets.lane[lane] = offer.packets.lane[lane];
      }
    }
  }

  const Scenario& scenario_;
  std::size_t count_;
  Arbitration arbiter_;
  bool holds_paths_;  ///< Beyond the cycle that sets them up.
  bool has_bundles_;
  bool has_classes_;
  bool sorts_by_module_;  ///< If not, a packet arrives at the port of its processor.
  Streams arbitration_;
  Draws tie_breaks_;
  Buses buses_;
  std::vector<StageLinks> links_;

  // For each processor: its own link, and how its bid fares in this cycle.
  CellRow free_at_;
  CellRow alive_;
  CellRow wanted_;  ///< The place of a line of the stage in hand.
  CellRow ranks_;
  WorkList bids_;
  std::span<const Word> winners_;

  Total connected_;
  std::vector<Total> refused_by_module_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
