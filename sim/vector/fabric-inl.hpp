// What stands between the terminals, for one direction and all lanes.
#if defined(CROSSPOINT_FABRIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_FABRIC_INL
#undef CROSSPOINT_FABRIC_INL
#else
#define CROSSPOINT_FABRIC_INL
#endif

#include "sim/engine.hpp"
#include "sim/vector/ports-inl.hpp"
#include "sim/workload/workload.hpp"
#include "support/lists.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class LaneFabric {
 public:
  virtual ~LaneFabric() = default;

  /// Takes what it can of the `offers`, moves its packets, and fills arrivals() and returned().
  /// `room` is 1 where a destination can take a packet, or null if all can. Gives the number of
  /// packets that have left their senders.
  virtual Vector run_cycle(Cycle now, Ports& offers, const CellRow* room) = 0;
  /// The modules have given the arrivals their service times.
  virtual void end_cycle(Cycle /*now*/) {}

  Ports& arrivals() { return arrivals_; }
  std::span<const Returned> returned() const { return returned_; }
  std::uint64_t lost(std::size_t lane) const { return lost_.lane[lane]; }

  virtual void report(std::size_t lane, Counts& counts) const = 0;
  /// For the fabric of the requests.
  virtual void report(std::size_t lane, Details& details) const {
    for (std::size_t processor = 0; processor < attempts_by_source_.size(); ++processor) {
      details.processors[processor].attempts = attempts_by_source_[processor].real(lane);
    }
    for (const StageUsage& stage : usage_) {
      const auto of_lane = [lane](const Total& total) { return total.lane[lane]; };
      details.stages.push_back({mapped(stage.links, of_lane), mapped(stage.queues, of_lane),
                                stage.bids.lane[lane],
                                stage.bids.lane[lane] - stage.grants.lane[lane]});
    }
  }
  virtual QueueLengths queue_lengths() const { return {}; }

  /// StageTotals, while they grow.
  struct StageUsage {
    std::vector<Total> links;
    std::vector<Total> queues;
    Total bids;
    Total grants;
  };

 protected:
  LaneFabric(const Scenario& scenario, Direction direction, Ports exits)
      : arrivals_(std::move(exits)) {
    if (direction == Direction::replies) {
      return;
    }
    attempts_by_source_.resize(scenario.observe.processors ? scenario.processors.count : 0);
    const Network& network = scenario.network;
    if (scenario.observe.links && !network.on_buses()) {
      for (const auto [inputs, outputs] : scenario.census().stages) {
        const std::size_t queues = network.input_buffered() ? inputs : outputs;
        usage_.push_back(
            {std::vector<Total>(outputs), std::vector<Total>(network.packets() ? queues : 0)});
      }
    }
  }

  static Ports exits_of(const Scenario& scenario, Direction direction) {
    return direction == Direction::requests
               ? make_ports(scenario.module_count(), &Port::module)
               : make_ports(scenario.processors.count, &Port::processor);
  }

  /// Adds a source's bids to enter to `sum`, and to its own total if that is observed.
  HWY_INLINE void count_attempts(std::size_t source, Mask bids, Vector& sum) {
    sum = plus(sum, bids);
    if (!attempts_by_source_.empty()) {
      attempts_by_source_[source].add(bids);
    }
  }

  /// Null unless the links of the stage, counted from 1, are observed.
  StageUsage* usage_of(std::size_t stage) {
    return stage == 0 || usage_.empty() ? nullptr : &usage_[stage - 1];
  }

  Ports arrivals_;
  std::vector<Returned> returned_;
  Total attempts_;
  Total lost_;

 private:
  std::vector<Total> attempts_by_source_;
  std::vector<StageUsage> usage_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
