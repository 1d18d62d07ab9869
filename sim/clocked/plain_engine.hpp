#pragma once

#include <memory>
#include <optional>

#include "sim/clocked/probe.hpp"
#include "sim/engine.hpp"

namespace crosspoint {

/// One replication of any clocked system, component by component. This is the specification of the
/// cycle (docs/reference/cycle-rules.md), which the vector engine must match count for count.
class PlainEngine final : public Engine {
 public:
  PlainEngine(std::shared_ptr<const Workload> workload, std::size_t replication);

  /// `observer` must outlive the engine.
  void watch(Observer& observer) { terminals_.watch(observer); }

  std::size_t replications() const override { return 1; }
  void advance(Cycle cycles) override;
  Counts counts(std::size_t index) const override;
  DelayHistogram delays(std::size_t /*index*/) const override { return terminals_.delays(); }
  Details details(std::size_t index) const override;
  QueueLengths queue_lengths() const override { return interconnect_->queue_lengths(); }

 private:
  void run_cycle();
  void note_occupancy();
  bool is_empty() const;
  bool trace_is_done() const;

  std::shared_ptr<const Workload> workload_;
  Terminals terminals_;
  std::unique_ptr<Interconnect> interconnect_;
  std::optional<Probe> probe_;
};

}  // namespace crosspoint
