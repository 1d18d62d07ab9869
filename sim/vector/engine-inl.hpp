// The cycle of PlainEngine, step for step, over the terminals and fabrics of all lanes.
#if defined(CROSSPOINT_ENGINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_ENGINE_INL
#undef CROSSPOINT_ENGINE_INL
#else
#define CROSSPOINT_ENGINE_INL
#endif

#include <numeric>

#include "sim/vector/circuits/circuits-inl.hpp"
#include "sim/vector/packets/graph/graph_fabric-inl.hpp"
#include "sim/vector/packets/lists/list_fabric-inl.hpp"
#include "sim/vector/packets/slots/slot_fabric-inl.hpp"
#include "sim/vector/terminals/completions-inl.hpp"
#include "sim/vector/terminals/modules-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class VectorEngine final : public Engine {
 public:
  VectorEngine(std::shared_ptr<const Workload> workload, std::size_t first_replication,
               int stamp_bits)
      : workload_(std::move(workload)),
        scenario_(workload_->scenario()),
        replications_(std::min(lanes, scenario_.run.replications - first_replication)),
        counts_birth_(scenario_.network.counts_last_cycle()),
        traits_(*workload_, first_replication),
        pool_(scenario_),
        requests_(make_fabric(Direction::requests, first_replication, stamp_bits)),
        replies_(scenario_.network.replied()
                     ? make_fabric(Direction::replies, first_replication, stamp_bits)
                     : nullptr),
        processors_(*workload_, traits_, first_replication, replications_),
        modules_(scenario_, traits_, pool_, requests_->arrivals().size(), first_replication),
        completions_(scenario_, traits_, processors_,
                     (replies_ ? replies_ : requests_)->arrivals().size()) {}

  std::size_t replications() const override { return replications_; }

  void advance(Cycle cycles) override {
    for (const Cycle end = now_ + cycles; now_ != end; ++now_) {
      throw_if_cancelled();
      run_cycle();
    }
  }

  Counts counts(std::size_t lane) const override {
    Counts result{.cycles = now_, .occupancy = {0}};
    requests_->report(lane, result);
    if (replies_) {
      replies_->report(lane, result);
    }
    processors_.report(lane, result);
    modules_.report(lane, result);
    completions_.report(lane, result);
    // A bus is held for just as long as its module is busy.
    result.busy_buses = scenario_.network.on_buses() ? result.busy_modules : 0;
    result.in_network = in_system(lane) - result.queued;
    result.elsewhere =
        packet_cycles_.lane[lane] - std::reduce(result.occupancy.begin(), result.occupancy.end());
    return result;
  }

  DelayHistogram delays(std::size_t lane) const override { return completions_.delays(lane, now_); }

  Details details(std::size_t lane) const override {
    Details result = empty_details(scenario_);
    processors_.report(lane, result);
    modules_.report(lane, result);
    completions_.report(lane, now_, result);
    requests_->report(lane, result);
    return result;
  }

  QueueLengths queue_lengths() const override { return requests_->queue_lengths(); }

 private:
  std::unique_ptr<LaneFabric> make_fabric(Direction direction, std::size_t first_replication,
                                          int stamp_bits) {
    if (!scenario_.network.packets()) {
      return std::make_unique<CircuitFabric>(*workload_, first_replication);
    }
    if (!scenario_.has_shape()) {
      return make_graph_fabric(*workload_, direction, first_replication);
    }
    if (suits_slots(scenario_, direction)) {
      return std::make_unique<SlotFabric>(*workload_, direction, first_replication, stamp_bits);
    }
    return std::make_unique<ListFabric>(*workload_, direction, first_replication, pool_);
  }

  void run_cycle() {
    if (!counts_birth_) {
      note_occupancy();
    }
    if (replies_) {
      replies_->run_cycle(now_, modules_.offers(), nullptr);
      modules_.release(replies_->returned());
      completions_.add(replies_->arrivals(), now_);
    }
    processors_.begin_cycle();
    if (!scenario_.queue_adds_a_cycle()) {
      processors_.generate(now_);
    }
    if (counts_birth_) {
      note_occupancy();
    }
    const Vector taken = requests_->run_cycle(now_, processors_.offers(), modules_.room());
    processors_.release(taken, requests_->returned());
    const Ports& done = modules_.serve(requests_->arrivals(), now_);
    requests_->end_cycle(now_);
    if (!replies_) {
      completions_.add(done, counts_birth_ ? now_ + 1 : now_);
    }
    if (scenario_.queue_adds_a_cycle()) {
      processors_.generate(now_);
    }
    processors_.end_cycle(now_);
  }

  std::uint64_t in_system(std::size_t lane) const {
    return processors_.accepted(lane) - requests_->lost(lane) - completions_.delivered(lane);
  }

  void note_occupancy() {
    processors_.note_occupancy();
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      packet_cycles_.lane[lane] += in_system(lane);
    }
  }

  std::shared_ptr<const Workload> workload_;
  const Scenario& scenario_;
  std::size_t replications_;
  bool counts_birth_;  ///< In the delay, so that a request is counted in that cycle too.
  Cycle now_ = 0;
  Traits traits_;
  LanePool pool_;
  std::unique_ptr<LaneFabric> requests_;
  std::unique_ptr<LaneFabric> replies_;  ///< Null without replies.
  ProcessorBank processors_;
  ModuleBank modules_;
  Completions completions_;
  Total packet_cycles_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
