#include "sim/clocked/terminals/issuer.hpp"

#include <algorithm>
#include <cmath>

#include "scenario/traffic/trace.hpp"
#include "sim/workload/program_runner.hpp"

namespace crosspoint {
namespace {

class Bernoulli final : public Issuer {
 public:
  explicit Bernoulli(RequestSource source) : source_(source) {}

  Step step(Cycle now) override { return {source_.at(now)}; }

 private:
  RequestSource source_;
};

/// Bernoulli while on. On and off last geometric times, and the first cycle is drawn from their
/// steady state.
class OnOff final : public Issuer {
 public:
  OnOff(RequestSource source, const RandomStream& pacing, double burst, double idle)
      : source_(source),
        pacing_(&pacing),
        stays_on_(1 - 1 / burst),
        comes_on_(1 / idle),
        on_chance_(burst / (burst + idle)) {}

  Step step(Cycle now) override {
    const bool on = pacing_->uniform(now, source_.processor) < on_chance_;
    on_chance_ = on ? stays_on_ : comes_on_;
    return {on ? source_.at(now) : std::nullopt};
  }

 private:
  RequestSource source_;
  const RandomStream* pacing_;
  double stays_on_;
  double comes_on_;
  double on_chance_;
};

/// Computes for a drawn number of cycles, and issues in the next.
class Thinking final : public Issuer {
 public:
  Thinking(RequestSource source, const RandomStream& pacing, const Time& think)
      : source_(source), pacing_(&pacing), think_(&think) {}

  Step step(Cycle now) override {
    if (!cycles_left_) {
      const double time = think_->draw(pacing_->uniform(now, 2 * source_.processor));
      // Starting part-way keeps processors with a constant time from running in step for ever.
      const double part = now == 0 ? pacing_->uniform(now, 2 * source_.processor + 1) : 1;
      cycles_left_ = static_cast<Cycle>(std::round(time * part));
    }
    if (*cycles_left_ > 0) {
      --*cycles_left_;
      return {};
    }
    cycles_left_.reset();
    return {Request{now, source_.workload->module(*source_.traffic, source_.processor, now)},
            false};
  }

 private:
  RequestSource source_;
  const RandomStream* pacing_;
  const Time* think_;
  std::optional<Cycle> cycles_left_;
};

/// Follows a trace by a clock that stands still while the processor stalls, so that all its later
/// requests slip. Several requests of one cycle are issued one per cycle.
class Replay final : public Issuer {
 public:
  Replay(const Scenario& scenario, std::size_t processor)
      : scenario_(&scenario), cursor_(*scenario.traffic.trace, processor), next_(cursor_.next()) {}

  Step step(Cycle now) override {
    if (!next_ || next_->cycle > clock_++) {
      return {};
    }
    const Traffic& traffic = scenario_->traffic;
    const std::size_t module = traffic.trace->module_of(*next_, traffic, scenario_->module_count());
    next_ = cursor_.next();
    return {Request{now, static_cast<std::uint32_t>(module)}};
  }

  bool exhausted() const override { return !next_; }

  Cycle idle_cycles() const override {
    return next_ ? std::max(static_cast<Cycle>(next_->cycle), clock_) - clock_ : ~Cycle{0};
  }
  void skip(Cycle cycles) override { clock_ += cycles; }

 private:
  const Scenario* scenario_;
  Trace::Cursor cursor_;
  std::optional<Trace::Record> next_;
  Cycle clock_ = 0;
};

/// Spends whole cycles in each compute state. A reference state lasts until the stall ends.
class Programmed final : public Issuer {
 public:
  Programmed(RequestSource source, ProgramRunner& programs)
      : source_(source), programs_(&programs) {}

  Step step(Cycle now) override {
    if (now < computing_until_) {
      return {};
    }
    const auto [kind, time, module] = programs_->next(source_.processor, now);
    if (kind == ProgramState::Kind::reference) {
      const std::uint32_t target =
          module ? *module : source_.workload->module(*source_.traffic, source_.processor, now);
      return {Request{now, target}, false, static_cast<Cycle>(time)};
    }
    computing_until_ = now + static_cast<Cycle>(time);
    return {std::nullopt, kind == ProgramState::Kind::compute};
  }

 private:
  RequestSource source_;
  ProgramRunner* programs_;
  Cycle computing_until_ = 0;
};

}  // namespace

std::unique_ptr<Issuer> make_issuer(RequestSource source, const RandomStream& pacing,
                                    ProgramRunner* programs) {
  const Scenario& scenario = source.workload->scenario();
  if (programs != nullptr) {
    return std::make_unique<Programmed>(source, *programs);
  }
  if (scenario.traffic.replayed()) {
    return std::make_unique<Replay>(scenario, source.processor);
  }
  if (scenario.processors.think) {
    return std::make_unique<Thinking>(source, pacing, *scenario.processors.think);
  }
  if (scenario.bursty()) {
    return std::make_unique<OnOff>(source, pacing, *scenario.traffic.burst, scenario.traffic.idle);
  }
  return std::make_unique<Bernoulli>(source);
}

}  // namespace crosspoint
