#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/clocked/terminals/processor.hpp"

namespace crosspoint {

/// Decides when the processors of one replication issue requests, and to which modules.
class Issuer {
 public:
  struct Issue {
    std::uint32_t processor = 0;
    std::uint32_t module = 0;
    Cycle service = 0;  ///< If its program and not its module decides that.
    std::uint32_t task = 0;
    bool is_recorded_write = false;
  };

  virtual ~Issuer() = default;

  /// Runs a cycle of each processor that is not stalled. Appends their requests to `issues` in
  /// order, and says how many have computed.
  virtual std::size_t step(Cycle now, std::span<const Processor> processors,
                           std::vector<Issue>& issues) = 0;

  virtual bool exhausted() const { return false; }
  /// Passes up to `most` cycles in which it is sure to issue nothing, and says how many.
  virtual Cycle skip_idle_cycles(Cycle /*most*/) { return 0; }
};

class ProgramRunner;

/// What an issuer draws on. All must outlive it.
struct IssuerSources {
  const Workload* workload;
  const RandomStream* traffic;
  const RandomStream* pacing;
  ProgramRunner* programs;  ///< Null without programs or tasks.
};

/// Bernoulli, bursty, thinking, replaying or programmed, as the scenario says.
std::unique_ptr<Issuer> make_issuer(IssuerSources sources);

}  // namespace crosspoint
