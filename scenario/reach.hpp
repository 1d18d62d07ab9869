#pragma once

#include "scenario/scenario.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// The pairs of a processor and a module that failed links have cut off, on the way there or back.
class Reach {
 public:
  explicit Reach(const Scenario& scenario) {
    if (scenario.has_cut_off_pairs()) {
      requests_ = scenario.wiring(Direction::requests);
      replies_ = scenario.network.replied() ? scenario.wiring(Direction::replies) : nullptr;
    }
  }

  bool is_whole() const { return !requests_; }
  bool is_cut_off(std::size_t processor, std::size_t module) const {
    return requests_ && (requests_->is_cut_off(processor, module) ||
                         (replies_ && replies_->is_cut_off(module, processor)));
  }

 private:
  std::shared_ptr<const Wiring> requests_;
  std::shared_ptr<const Wiring> replies_;
};

}  // namespace crosspoint
