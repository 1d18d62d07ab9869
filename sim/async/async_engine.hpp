#pragma once

#include "sim/async/calendar.hpp"
#include "sim/engine.hpp"
#include "sim/measure/measurements.hpp"

namespace crosspoint {

/// An engine that runs one replication in continuous time, and is advanced in whole Ticks.
class AsyncEngine : public Engine {
 public:
  std::size_t replications() const override { return 1; }
  void advance(Cycle ticks) override {
    ticks_ += ticks;
    run_until(static_cast<double>(ticks_) * tick_);
  }
  Counts counts(std::size_t /*index*/) const override {
    Counts result = tally().counts;
    result.cycles = ticks_;
    return result;
  }
  DelayHistogram delays(std::size_t /*index*/) const override { return tally().delays; }
  Details details(std::size_t /*index*/) const override { return tally().details; }

 protected:
  explicit AsyncEngine(const Scenario& scenario) : tick_(Ticks(scenario).duration) {}

  double tick() const { return tick_; }
  Calendar empty_calendar(const Scenario& scenario, std::size_t replication) const {
    return {{scenario.run.seed, replication, Purpose::arbitration}, scenario.sources(), tick_};
  }

 private:
  virtual void run_until(double time) = 0;
  virtual Tally tally() const = 0;

  double tick_;
  std::uint64_t ticks_ = 0;
};

}  // namespace crosspoint
