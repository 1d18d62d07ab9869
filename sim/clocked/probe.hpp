#pragma once

#include "sim/clocked/interconnect.hpp"
#include "sim/measure/details.hpp"

namespace crosspoint {

/// Takes the measures of single classes, processors, modules and links, and of the start of a run.
/// It only watches, so asking for them changes no other count.
class Probe final : public Observer {
 public:
  static bool is_needed(const Scenario& scenario);

  /// Keeps references to both.
  Probe(const Terminals& terminals, const Interconnect& interconnect);

  void on_event(const Event& event) override;
  /// Just before the modules serve, when their queues are as they count.
  void sample_modules();
  void end_cycle();

  Details details() const;

 private:
  /// The requests of a class, a processor or a path.
  struct Flow {
    std::uint64_t generated = 0;
    std::uint64_t attempts = 0;
    std::uint64_t packets = 0;
    std::uint64_t completed = 0;
    std::uint64_t delay = 0;
  };

  struct ModuleUsage {
    std::uint64_t served = 0;
    std::uint64_t busy = 0;
    std::uint64_t occupancy = 0;
  };

  struct StageUsage {
    std::vector<std::uint64_t> links;   ///< Cycles held.
    std::vector<std::uint64_t> queues;  ///< Lengths, summed over cycles.
    std::uint64_t bids = 0;
    std::uint64_t refusals = 0;
  };

  void on_bid(const Event& event);
  void on_delivery(const Event& event);
  void record_timeline(Cycle cycles);

  void add_flows(Details& details) const;
  void add_components(Details& details) const;

  const Terminals* terminals_;
  const Interconnect* interconnect_;
  const Scenario* scenario_;

  std::vector<Flow> classes_;
  std::vector<DelayHistogram> class_delays_;
  std::vector<Flow> processors_;
  Flow path_;
  std::vector<ModuleUsage> modules_;
  std::vector<StageUsage> stages_;  ///< From stage 1.
  Measurements from_start_;
};

}  // namespace crosspoint
