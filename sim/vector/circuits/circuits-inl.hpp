// The cycle of PlainEngine for circuits with a service of one cycle. Each processor has at most one
// request, so its state is a vector. Which of them meet differs from lane to lane, so the bids
// are ranked in vectors and then go through a table of the best rank for each line.
#if defined(CROSSPOINT_CIRCUITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_CIRCUITS_INL
#undef CROSSPOINT_CIRCUITS_INL
#else
#define CROSSPOINT_CIRCUITS_INL
#endif

#include <algorithm>
#include "sim/engine.hpp"
#include "sim/vector/circuits/buses-inl.hpp"
#include "sim/vector/delays-inl.hpp"
#include "sim/vector/requests-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class CircuitEngine final : public Engine {
 public:
  CircuitEngine(std::shared_ptr<const Workload> workload, std::size_t first_replication)
      : workload_(std::move(workload)),
        scenario_(workload_->scenario()),
        count_(scenario_.processors.count),
        replications_(std::min(lanes, scenario_.run.replications - first_replication)),
        arbiter_(*scenario_.network.arbiter),
        requests_(*workload_, first_replication),
        arbitration_(scenario_.run.seed, first_replication, Purpose::arbitration),
        buses_(scenario_),
        waiting_(count_),
        modules_(count_),
        births_(count_),
        alive_(count_),
        wanted_(count_),
        ranks_(count_),
        bids_(count_),
        delays_(count_),
        completed_(scenario_.can_starve() ? count_ : 0) {
    for (std::size_t stage = 1; stage <= workload_->multistage().stages(); ++stage) {
      add_links(stage);
    }
  }

  std::size_t replications() const override { return replications_; }

  void advance(Cycle cycles) override {
    for (const Cycle end = now_ + cycles; now_ != end; ++now_) {
      throw_if_cancelled();
      issue();
      for (std::size_t stage = 1; stage <= links_.size(); ++stage) {
        contend_at(stage);
      }
      if (scenario_.network.on_buses()) {
        buses_.allot(alive_, modules_, births_, arbitration_, now_);
      }
      complete();
    }
  }

  Counts counts(std::size_t lane) const override {
    const std::uint64_t attempts = attempts_.lane[lane];
    const std::uint64_t generated = generated_.lane[lane];
    const std::uint64_t served = served_.lane[lane];
    const bool repeats = scenario_.processors.retains();
    const std::uint64_t queued = repeats ? generated - served : 0;
    return {.cycles = now_,
            .lost_requests = generated - served - queued,
            .requests = generated,
            .generated = generated,
            .attempts = attempts,
            .lost = generated - served - queued,
            .delivered = served,
            .network_delay = served,
            .service = served,
            .computing = now_ * count_ - (attempts - generated),
            .busy_modules = served,
            .at_modules = attempts,
            .busy_buses = scenario_.network.on_buses() ? served : 0,
            .occupancy = {attempts},
            .queued = queued,
            .longest_queue = std::min<std::uint64_t>(queued, 1)};
  }

  DelayHistogram delays(std::size_t lane) const override { return delays_.histogram(lane, now_); }

  Details details(std::size_t lane) const override {
    Details result;
    for (const Cell& requests : completed_) {
      result.completed.push_back(requests.lane[lane]);
    }
    return result;
  }

 private:
  /// The lines out of a stage. The number of the line that a request wants is the sum of two
  /// parts, of which one depends on its processor and the other on its module.
  struct StageLinks {
    std::size_t inputs;
    std::vector<Word> input;
    std::vector<Word> by_processor;
    std::vector<Word> by_module;  ///< Empty where it is the module itself.
    CellRow first_inputs{0};
    CellRow best{0};
  };

  void add_links(std::size_t stage) {
    const Multistage& wiring = workload_->multistage();
    StageLinks& links = links_.emplace_back(StageLinks{wiring.stage(stage).size().inputs});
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
    links.first_inputs = CellRow(arbiter_.by_rotation ? wiring.lines(stage) : 0);
    links.best = CellRow(wiring.lines(stage));
  }

  void issue() {
    Vector generated = zero();
    Vector attempts = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Arrivals arrivals = requests_.draw(processor, now_);
      const Mask stalled = positive(waiting_[processor].load());
      const Mask bids = hn::Or(stalled, arrivals.present);
      modules_[processor].store(
          hn::IfThenElse(stalled, modules_[processor].load(), arrivals.module));
      births_[processor].store(hn::IfThenElse(stalled, births_[processor].load(), splat(now_)));
      waiting_[processor].store(plus(zero(), bids));
      alive_[processor].store(waiting_[processor].load());
      generated = plus(generated, hn::AndNot(stalled, arrivals.present));
      attempts = plus(attempts, bids);
    }
    generated_.add(generated);
    attempts_.add(attempts);
  }

  /// The line that a processor's request wants in each lane, as line * lanes + lane.
  HWY_INLINE Vector wanted_link(const StageLinks& links, std::size_t processor) const {
    const Vector module = modules_[processor].load();
    const Vector line = links.by_module.empty() ? module : gather(links.by_module.data(), module);
    return hn::Add(hn::ShiftLeft<hwy::FloorLog2(lanes)>(line),
                   places(links.by_processor[processor]));
  }

  void contend_at(std::size_t stage) {
    StageLinks& links = links_[stage - 1];
    for (std::size_t processor = 0; processor < count_; ++processor) {
      wanted_[processor].store(wanted_link(links, processor));
    }
    if (arbiter_.by_age) {
      keep_lowest(births_, links.best);
    }
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Vector tie_break =
          arbiter_.by_chance ? arbitration_.draw(now_, stage * count_ + processor).first : zero();
      const Vector first = links.first_inputs.size() == 0
                               ? zero()
                               : gather(links.first_inputs.words(), wanted_[processor].load());
      ranks_[processor].store(
          rank_of(splat(links.input[processor]), links.inputs, tie_break, first));
    }
    keep_lowest(ranks_, links.best);
  }

  /// Of the living bids for each line, leaves those with the lowest rank.
  void keep_lowest(CellRow& ranks, CellRow& table) {
    for (std::size_t line = 0, lines = table.size(); line < lines; ++line) {
      table[line].store(splat(~Word{0}));
    }
    for (std::size_t processor = 0; processor < count_; ++processor) {
      bids_.append(places(processor), positive(alive_[processor].load()));
    }
    Word* const best = table.words();
    const Word* const wanted = wanted_.words();
    const Word* const own = ranks.words();
    Word* const alive = alive_.words();
    const std::span<const Word> bids = bids_.take();
    for (const Word bid : bids) {
      best[wanted[bid]] = std::min(best[wanted[bid]], own[bid]);
    }
    for (const Word bid : bids) {
      alive[bid] = best[wanted[bid]] == own[bid] ? 1 : 0;
    }
  }

  void complete() {
    const bool repeats = scenario_.processors.retains();
    Vector served = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Mask won = positive(alive_[processor].load());
      delays_.add(hn::Sub(splat(now_ + 1), births_[processor].load()), won);
      waiting_[processor].store(repeats ? hn::IfThenZeroElse(won, waiting_[processor].load())
                                        : zero());
      served = plus(served, won);
      if (!completed_.empty()) {
        completed_[processor].store(plus(completed_[processor].load(), won));
      }
      if (arbiter_.by_rotation) {
        pass_turns(processor);
      }
    }
    delays_.flush();
    served_.add(served);
  }

  /// Only a whole path counts as a turn.
  void pass_turns(std::size_t processor) {
    for (StageLinks& links : links_) {
      const auto next = static_cast<Word>((links.input[processor] + 1) % links.inputs);
      bids_.append(wanted_link(links, processor), positive(alive_[processor].load()));
      for (const Word link : bids_.take()) {
        links.first_inputs.words()[link] = next;
      }
    }
  }

  std::shared_ptr<const Workload> workload_;
  const Scenario& scenario_;
  std::size_t count_;
  std::size_t replications_;
  Arbitration arbiter_;
  Cycle now_ = 0;
  RequestDrawer requests_;
  Streams arbitration_;
  Buses buses_;
  std::vector<StageLinks> links_;

  // For each processor: its request, and how that fares in this cycle.
  CellRow waiting_;
  CellRow modules_;
  CellRow births_;
  CellRow alive_;
  CellRow wanted_;
  CellRow ranks_;
  WorkList bids_;

  DelayCounter delays_;
  std::vector<Cell> completed_;  ///< By processor; empty unless one can starve.
  Total generated_;
  Total attempts_;
  Total served_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
