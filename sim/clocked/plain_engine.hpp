#pragma once

#include <memory>
#include <vector>

#include "crosspoint/sim/clocked/memory_module.hpp"
#include "crosspoint/sim/clocked/processor.hpp"
#include "crosspoint/sim/clocked/switch.hpp"
#include "crosspoint/sim/engine.hpp"

namespace crosspoint {

/// One replication of a clocked network, component by component. This is the specification of the
/// cycle (docs/cycle-rules.md), which the vector engine must match count for count.
class PlainEngine final : public Engine {
 public:
  PlainEngine(const Scenario& scenario, std::shared_ptr<const Workload> workload,
              std::size_t replication);
  /// The components point at each other.
  PlainEngine(const PlainEngine&) = delete;
  PlainEngine& operator=(const PlainEngine&) = delete;

  std::size_t replications() const override { return 1; }
  void advance(Cycle cycles) override;
  Counts counts(std::size_t index) const override;
  DelayHistogram delays(std::size_t /*index*/) const override { return delays_; }

 private:
  void run_cycle();
  void note_lengths();
  void generate_requests();
  void serve_requests();
  void run_switch(std::size_t stage, std::size_t index);
  void take_back_returns();

  std::optional<Bid> bid_at(std::size_t stage, std::size_t index, std::size_t input);
  void release_head(std::size_t level, std::size_t line);
  void refuse_head(std::size_t level, std::size_t line, const Packet& head);

  /// Switches are numbered stage after stage; the number is also their place in random streams.
  std::size_t switch_number(std::size_t stage, std::size_t index) const {
    return (stage - 1) * wiring_.switches_per_stage() + index;
  }
  OutputQueue& queue(std::size_t level, std::size_t line) {
    return switches_[switch_number(level, Omega::switch_of(line))].output(Omega::output_of(line));
  }

  Scenario scenario_;
  Omega wiring_;
  std::shared_ptr<const Workload> workload_;
  RandomStream traffic_;
  RandomStream arbitration_;
  RandomStream routing_;

  std::vector<Processor> processors_;
  std::vector<Switch> switches_;
  std::vector<MemoryModule> modules_;
  std::vector<Packet> returns_;  ///< Refused in this cycle, on their way back.

  Cycle now_ = 0;
  Counts counts_;
  DelayHistogram delays_;
};

}  // namespace crosspoint
