// Counts the packets that each processor gets through, which shows whether one starves.
//
// At the last level a packet's address has given way to the inputs that it came through (see
// ReturnPath). Those depend on its processor alone, and so serve as that processor's signature.
#if defined(CROSSPOINT_SENDERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_SENDERS_INL
#undef CROSSPOINT_SENDERS_INL
#else
#define CROSSPOINT_SENDERS_INL
#endif

#include "sim/vector/packets/queues-inl.hpp"
#include "topologies/multistage.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class SenderCounter {
 public:
  explicit SenderCounter(const Multistage& wiring)
      : signatures_(wiring.lines(0)), packets_(wiring.lines(0) * lanes), heads_(wiring.lines(0)) {
    for (std::size_t processor = 0; processor < signatures_.size(); ++processor) {
      const auto path = wiring.path(processor, 0);
      for (std::size_t stage = 1; stage <= wiring.stages(); ++stage) {
        const Stage& column = wiring.stage(stage);
        signatures_[processor] =
            signatures_[processor] * column.size().inputs + column.input_fed_by(path[stage - 1]);
      }
    }
  }

  /// Counts the heads that the modules are about to take from the last level.
  void count_heads(Level& queues) {
    for (std::size_t module = 0; module < signatures_.size(); ++module) {
      const Queue queue = queues[module];
      const Vector signature = hn::And(queue.tag(0).load(), splat(signatures_.size() - 1));
      heads_.append(hn::Add(hn::ShiftLeft<hwy::FloorLog2(lanes)>(signature), places(0)),
                    Queue::has_ready_head(queue.state().load()));
    }
    for (const Word place : heads_.take()) {
      ++packets_[place];
    }
  }

  /// By processor.
  std::vector<double> completed(std::size_t lane) const {
    std::vector<double> all;
    for (const std::size_t signature : signatures_) {
      all.push_back(packets_[signature * lanes + lane]);
    }
    return all;
  }

 private:
  std::vector<std::size_t> signatures_;
  std::vector<Word> packets_;  ///< At signature * lanes + lane.
  WorkList heads_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
