#pragma once

#include "sim/clocked/interconnect.hpp"
#include "sim/measure/details.hpp"

namespace crosspoint {

/// Keeps the totals of single classes, processors, modules and links, and of the start of a run.
/// It only watches, so asking for their measures changes no other count.
class Probe final : public Observer {
 public:
  static bool is_needed(const Scenario& scenario);

  /// Keeps references to both.
  Probe(const Terminals& terminals, const Interconnect& interconnect);

  bool watches_switches() const override { return !totals_.stages.empty(); }
  void on_event(const Event& event) override;
  /// To be called just before the modules serve, which is when their queues are measured.
  void sample_modules();
  void end_cycle();

  const Details& details() const { return totals_; }

 private:
  void on_bid(const Event& event);
  void on_delivery(const Event& event);
  void record_timeline(Cycle cycles);
  /// Calls `update` with the totals of each observed class, processor and path of the packet.
  void update_flows(const Packet& packet, auto update);

  const Terminals* terminals_;
  const Interconnect* interconnect_;
  const Scenario* scenario_;
  Details totals_;
};

}  // namespace crosspoint
