#pragma once

#include <memory>
#include <optional>

#include "crosspoint/sim/workload.hpp"

namespace crosspoint {

/// Decides when a processor issues a request, and to which module.
class Issuer {
 public:
  struct Step {
    std::optional<Request> request;
    bool computed = true;
  };

  virtual ~Issuer() = default;

  /// Called once in each cycle in which the processor is not stalled.
  virtual Step step(Cycle now) = 0;
  virtual bool exhausted() const { return false; }
};

/// Bernoulli, bursty, thinking or replaying, as the scenario says. `pacing` must outlive it.
std::unique_ptr<Issuer> make_issuer(RequestSource source, const RandomStream& pacing);

}  // namespace crosspoint
