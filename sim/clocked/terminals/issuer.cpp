#include "sim/clocked/terminals/issuer.hpp"

#include <algorithm>
#include <cmath>

#include "scenario/traffic/trace.hpp"
#include "sim/workload/program_runner.hpp"
#include "support/branch_free.hpp"
#include "support/for_each_where.hpp"

namespace crosspoint {
namespace {

using Issues = std::vector<Issuer::Issue>;

/// A request in each cycle with the probability of the load. A bursty source tries only while it
/// is on. On and off last geometric times, and the first cycle is drawn from their steady state.
class AtLoad final : public Issuer {
 public:
  explicit AtLoad(IssuerSources sources) : sources_(sources) {
    const Scenario& scenario = sources.workload->scenario();
    draws_.resize(scenario.processors.count);
    always_on_ = !scenario.bursty() && !scenario.processors.stalls();
    if (scenario.bursty()) {
      stays_on_ = 1 - 1 / *scenario.traffic.burst;
      comes_on_ = 1 / scenario.traffic.idle;
      on_chances_.resize(draws_.size(), scenario.on_share());
    }
  }

  std::size_t step(Cycle now, std::span<const Processor> processors, Issues& issues) override {
    const Workload& workload = *sources_.workload;
    sources_.traffic->draw_all(now, draws_);
    std::size_t running = processors.size();
    const auto happens = [&](std::size_t index) {
      return workload.source(index).load.happens(draws_[index][0]);
    };
    const auto issue = [&](std::uint32_t index) {
      issues.push_back({index, workload.module_for(index, draws_[index][1])});
    };
    if (always_on_) {
      for_each_where(processors.size(), happens, issue);
      return running;
    }
    const auto wants = [&](std::size_t index) {
      const bool stalled = processors[index].stalled();
      running -= stalled ? 1 : 0;
      return both(on_chances_.empty() ? !stalled : !stalled && is_on(index, now), happens(index));
    };
    for_each_where(processors.size(), wants, issue);
    return running;
  }

 private:
  bool is_on(std::size_t index, Cycle now) {
    const bool on = sources_.pacing->uniform(now, index) < on_chances_[index];
    on_chances_[index] = on ? stays_on_ : comes_on_;
    return on;
  }

  IssuerSources sources_;
  std::vector<RandomStream::Words> draws_;
  std::vector<double> on_chances_;  ///< For the next cycle; empty without bursts.
  bool always_on_;                  ///< No processor stalls or pauses.
  double stays_on_ = 1;
  double comes_on_ = 1;
};

/// The issuers that take the processors one at a time.
class OneByOne : public Issuer {
 public:
  std::size_t step(Cycle now, std::span<const Processor> processors, Issues& issues) final {
    std::size_t computing = 0;
    for (std::uint32_t index = 0; index < processors.size(); ++index) {
      computing += !processors[index].stalled() && step_one(index, now, issues) ? 1 : 0;
    }
    return computing;
  }

 private:
  /// Says whether the processor has computed.
  virtual bool step_one(std::uint32_t index, Cycle now, Issues& issues) = 0;
};

/// Computes for a drawn number of cycles, and issues in the next.
class Thinking final : public OneByOne {
 public:
  explicit Thinking(IssuerSources sources)
      : sources_(sources), cycles_left_(sources.workload->scenario().processors.count) {}

 private:
  bool step_one(std::uint32_t index, Cycle now, Issues& issues) override {
    std::optional<Cycle>& left = cycles_left_[index];
    if (!left) {
      const std::size_t place = std::size_t{2} * index;
      const Time& think = *sources_.workload->scenario().processors.think;
      // Starting part-way keeps processors with a constant time from running in step for ever.
      const double part = now == 0 ? sources_.pacing->uniform(now, place + 1) : 1;
      left =
          static_cast<Cycle>(std::round(think.draw(sources_.pacing->uniform(now, place)) * part));
    }
    if (*left > 0) {
      --*left;
      return true;
    }
    left.reset();
    issues.push_back({index, sources_.workload->module(*sources_.traffic, index, now)});
    return false;
  }

  IssuerSources sources_;
  std::vector<std::optional<Cycle>> cycles_left_;
};

/// Each processor follows its trace by a clock that stands still while it stalls, so that all its
/// later requests slip. Several requests of one cycle are issued one per cycle.
class Replay final : public OneByOne {
 public:
  explicit Replay(const Scenario& scenario) : scenario_(&scenario) {
    for (std::size_t index = 0; index < scenario.processors.count; ++index) {
      read_next(readers_.emplace_back(Reader{{*scenario.traffic.trace, index}}));
    }
  }

  bool exhausted() const override {
    return std::ranges::none_of(readers_,
                                [](const Reader& reader) { return reader.next.has_value(); });
  }

  Cycle skip_idle_cycles(Cycle most) override {
    for (const auto& [cursor, next, due, clock] : readers_) {
      most = next ? std::min(most, std::max(due, clock) - clock) : most;
    }
    for (Reader& reader : readers_) {
      reader.clock += most;
    }
    return most;
  }

 private:
  struct Reader {
    Trace::Cursor cursor;
    std::optional<Trace::Record> next;
    Cycle due = 0;  ///< The cycle of `next`.
    Cycle clock = 0;
  };

  void read_next(Reader& reader) const {
    reader.next = reader.cursor.next();
    if (reader.next) {
      reader.due = static_cast<Cycle>(Trace::cycle_of(reader.next->tick, scenario_->traffic));
    }
  }

  bool step_one(std::uint32_t index, Cycle /*now*/, Issues& issues) override {
    auto& [cursor, next, due, clock] = readers_[index];
    if (next && due <= clock) {
      const Traffic& traffic = scenario_->traffic;
      const std::size_t module =
          traffic.trace->module_of(*next, traffic, scenario_->module_count());
      issues.push_back({.processor = index,
                        .module = static_cast<std::uint32_t>(module),
                        .is_recorded_write = traffic.recorded_writes && next->is_write});
      read_next(readers_[index]);
    }
    ++clock;
    return true;
  }

  const Scenario* scenario_;
  std::vector<Reader> readers_;
};

/// Spends whole cycles on each action of a ProgramRunner, and one on each request.
class Programmed final : public Issuer {
 public:
  explicit Programmed(IssuerSources sources)
      : sources_(sources), actions_(sources.workload->scenario().processors.count) {}

  [[gnu::flatten]] std::size_t step(Cycle now, std::span<const Processor> processors,
                                    Issues& issues) override {
    std::size_t computing = 0;
    for (std::uint32_t index = 0; index < processors.size(); ++index) {
      // A stall holds a processor up only if it comes from a start out of phase.
      if (!processors[index].stalled() || processors[index].has_references()) {
        computing += step_one(index, now, issues) ? 1 : 0;
      }
    }
    return computing;
  }

 private:
  using Kind = ProgramRunner::Action::Kind;

  struct Busy {
    Cycle until = 0;
    bool computes = false;
  };

  bool step_one(std::uint32_t index, Cycle now, Issues& issues) {
    Busy& busy = actions_[index];
    while (busy.until <= now) {
      if (sources_.programs->is_idle(index)) {
        return false;
      }
      const ProgramRunner::Action action = sources_.programs->next(index, now);
      if (action.is_request()) {
        const std::uint32_t module = action.module != ProgramRunner::Action::any_module
                                         ? action.module
                                         : sources_.workload->module(*sources_.traffic, index, now);
        issues.push_back({index, module,
                          static_cast<Cycle>(sources_.programs->service_of(action, module)),
                          action.task});
        return action.kind == Kind::request_while_computing;
      }
      busy = {now + static_cast<Cycle>(action.time), action.kind == Kind::compute};
    }
    return busy.computes;
  }

  IssuerSources sources_;
  std::vector<Busy> actions_;
};

}  // namespace

std::unique_ptr<Issuer> make_issuer(IssuerSources sources) {
  const Scenario& scenario = sources.workload->scenario();
  if (sources.programs != nullptr) {
    return std::make_unique<Programmed>(sources);
  }
  if (scenario.traffic.replayed()) {
    return std::make_unique<Replay>(scenario);
  }
  if (scenario.processors.think) {
    return std::make_unique<Thinking>(sources);
  }
  return std::make_unique<AtLoad>(sources);
}

}  // namespace crosspoint
