#pragma once

#include "sim/engine.hpp"
#include "sim/measure/program_ledger.hpp"

namespace crosspoint {

/// What one replication of an asynchronous network has added up since time 0. The event engine and
/// the SimGrid actors each fill one in their own way, and the measures follow from it alike.
struct Ledger {
  Ledger(const Scenario& scenario, double delay_resolution);

  double time = 0;
  double generated = 0;
  double refusals = 0;
  double lost = 0;
  double completed = 0;
  double delay = 0;
  double waiting = 0;

  // Integrals over time.
  double computing = 0;
  double presence = 0;  ///< Of the requests in the system.
  double busy_buses = 0;

  // The state now.
  double in_system = 0;
  double longest_queue = 0;

  std::vector<double> time_with_length;  ///< Of all modules together, if observed.
  std::vector<double> module_served;
  std::vector<double> module_busy;
  std::vector<double> module_presence;
  std::vector<double> processor_generated;
  std::vector<double> processor_completed;
  std::vector<double> processor_delay;
  ProgramLedger programs;
  DelayHistogram delays;  ///< In steps of delay_resolution().

  /// Books a request that is complete.
  void complete(std::size_t processor, double its_delay, double unloaded_delay) {
    ++completed;
    ++processor_completed[processor];
    delay += its_delay;
    processor_delay[processor] += its_delay;
    // Against the rounding of the clock, which would show as a wait of 1e-13.
    waiting += its_delay > unloaded_delay * (1 + 1e-7) ? its_delay - unloaded_delay : 0;
    delays.add_real(its_delay * steps_per_time_);
  }

  /// As plain numbers, for the way from the helper.
  std::vector<double> pack() const;
  void unpack(const std::vector<double>& numbers);

 private:
  double steps_per_time_;
};

/// An engine whose one replication keeps a Ledger.
class LedgerEngine : public Engine {
 public:
  std::size_t replications() const override { return 1; }
  void advance(Cycle ticks) override { run_until(static_cast<double>(ticks_ += ticks) * tick_); }
  Counts counts(std::size_t index) const override;
  DelayHistogram delays(std::size_t /*index*/) const override { return ledger().delays; }
  Details details(std::size_t index) const override;

 protected:
  /// `scenario` must outlive it.
  explicit LedgerEngine(const Scenario& scenario);

 private:
  virtual void run_until(double time) = 0;
  virtual const Ledger& ledger() const = 0;

  const Scenario* scenario_;
  double tick_;
  std::uint64_t ticks_ = 0;
};

}  // namespace crosspoint
