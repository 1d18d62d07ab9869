#include "crosspoint/validation/caveats.hpp"

#include <algorithm>

namespace crosspoint {
namespace {

using Status = Outcome::Status;

/// A queue that gains a request in every cycle keeps every refusal for ever. Where refusals are
/// rare it grows too slowly for any run to tell.
void warn_of_full_load(const Scenario& scenario, Outcome& outcome) {
  const auto waiting = outcome.estimates.find({Quantity::waiting});
  const bool contended =
      waiting != outcome.estimates.end() && waiting->second && waiting->second->value > 0;
  const bool can_refuse = scenario.network.slots() != unbounded &&
                          (scenario.network.buffered() || !scenario.network.packet_switches());
  if (contended && can_refuse && scenario.network.clocked() &&
      scenario.processors.queue == unbounded && scenario.can_saturate() &&
      std::ranges::max(scenario.processors.load) == 1) {
    outcome.status = outcome.status == Status::converged ? Status::imprecise : outcome.status;
    outcome.warnings.emplace_back(
        "a processor at load 1 never works off a refusal, so the delay may keep growing in a "
        "longer run");
  }
}

void warn_of_missing_values(const Scenario& scenario, Outcome& outcome) {
  const auto missing = [&](Quantity quantity) {
    const auto found = outcome.estimates.find({quantity});
    return found != outcome.estimates.end() && !found->second;
  };
  if (outcome.status == Status::saturated) {
    return;
  }
  if (missing(Quantity::delay) && outcome.warnings.empty()) {
    outcome.warnings.emplace_back(
        "some replication completed no request, so there is no delay; raise run.length");
  } else if (missing(Quantity::path_delay) && !missing(Quantity::delay)) {
    outcome.warnings.emplace_back(
        "some replication completed no request on observe.path; if the path has traffic, raise "
        "run.length");
  }
  if (scenario.observe.timeline && missing(Quantity::build_up_time)) {
    outcome.warnings.emplace_back(
        "some replication refused no processor within observe.timeline, so there is no "
        "build_up_time");
  }
}

}  // namespace

void add_caveats(const Scenario& scenario, Outcome& outcome) {
  warn_of_missing_values(scenario, outcome);
  warn_of_full_load(scenario, outcome);
}

}  // namespace crosspoint
