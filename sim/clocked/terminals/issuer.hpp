#pragma once

#include <memory>
#include <optional>

#include "sim/workload/workload.hpp"

namespace crosspoint {

/// Decides when a processor issues a request, and to which module.
class Issuer {
 public:
  struct Step {
    std::optional<Request> request;
    bool computed = true;
    Cycle service = 0;  ///< Of the request, if its program and not its module decides that.
  };

  virtual ~Issuer() = default;

  /// Called once in each cycle in which the processor is not stalled.
  virtual Step step(Cycle now) = 0;
  virtual bool exhausted() const { return false; }

  /// For how many cycles it is sure to issue nothing; skip() passes up to that many at once.
  virtual Cycle idle_cycles() const { return 0; }
  virtual void skip(Cycle /*cycles*/) {}
};

class ProgramRunner;

/// Bernoulli, bursty, thinking, replaying or programmed, as the scenario says. `pacing`, and for
/// the last `programs`, must outlive it.
std::unique_ptr<Issuer> make_issuer(RequestSource source, const RandomStream& pacing,
                                    ProgramRunner* programs);

}  // namespace crosspoint
