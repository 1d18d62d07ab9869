#include "validation/checks/caveats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/randomness.hpp"
#include "validation/scales/rare_outcomes.hpp"

namespace crosspoint {
namespace {

using Status = Outcome::Status;

/// At load 1 a processor issues in every cycle, so a queue that grows once never shrinks again.
/// Where refusals are rare it grows too slowly for any run to tell.
void warn_of_full_load(const Scenario& scenario, Outcome& outcome) {
  const bool contended = outcome.value_of({Quantity::waiting}) > 0;
  const bool can_refuse = (scenario.network.slots() != unbounded || scenario.network.wormhole()) &&
                          (scenario.network.buffered() || !scenario.network.packet_switches());
  if (contended && can_refuse && scenario.network.clocked() &&
      scenario.processors.queue == unbounded && scenario.can_saturate() &&
      std::ranges::max(scenario.processors.load) == 1) {
    outcome.status = outcome.status == Status::converged ? Status::imprecise : outcome.status;
    outcome.warnings.emplace_back(
        "at load 1 a processor issues in every cycle, so a queue that grows never shrinks again, "
        "and the delay may keep growing in a longer run");
  }
}

void warn_of_missing_values(const Scenario& scenario, Outcome& outcome) {
  const auto missing = [&](Quantity quantity) {
    return outcome.estimates.contains({quantity}) && !outcome.find({quantity});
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

void warn_of_unserved_requests(const Scenario& scenario, Outcome& outcome) {
  if (outcome.starves()) {
    outcome.warnings.push_back(fmt::format(
        "{:.3g}% of the processors are starved, and the delay leaves their requests out; "
        "observe.processors shows which",
        100 * outcome.value_of({Quantity::starvation})));
  }
  const double loss = outcome.value_of({Quantity::loss_probability});
  if (scenario.traffic.replayed() && loss > 0 && !scenario.has_cut_off_pairs()) {
    const bool by_switch = scenario.network.packet_switches() && !scenario.network.buffered();
    outcome.warnings.push_back(fmt::format(
        "{:.3g}% of the trace's requests were lost, so it has no completion_time; {} to keep them",
        100 * loss, by_switch ? "set processors.outstanding" : "leave processors.queue out"));
  }
}

bool is_congested(const Outcome& outcome) {
  return outcome.status == Status::saturated ||
         outcome.value_of({Quantity::waiting}) > outcome.value_of({Quantity::delay}) / 2;
}

void warn_of_idle_combining(const Scenario& scenario, Outcome& outcome) {
  const Network& network = scenario.network;
  if (network.combines() && !scenario.can_combine()) {
    outcome.warnings.push_back(
        fmt::format("nothing combines, since {}; these are the results of blocking switches",
                    *scenario.obstacle_to_combining()));
  } else if (scenario.can_combine() && scenario.memories.queue == unbounded &&
             (scenario.slow_modules() || network.replies) && is_congested(outcome)) {
    outcome.warnings.emplace_back(
        "requests combine only while they wait in a switch, and an unbounded memories.queue lets "
        "them or their replies pile up at the hot module instead; try a short one");
  }
}

/// An interval speaks only of what varies from one replication to the next.
void warn_of_what_does_not_vary(const Scenario& scenario, Outcome& outcome) {
  if (outcome.replications.size() < 2) {
    return;
  }
  if (outcome.replications_agree() && !has_random_workload(scenario)) {
    outcome.warnings.emplace_back(
        "the replications cannot differ, since no random draw changes a result; the intervals "
        "have no width, and say nothing of other traffic or another start");
  }
  if (scenario.traffic.pattern == "random-permutation") {
    outcome.warnings.emplace_back(
        "the intervals are for the one permutation that run.seed draws; sweep run.seed to see how "
        "permutations differ");
  }
}

}  // namespace

void add_caveats(const Scenario& scenario, Outcome& outcome) {
  warn_of_missing_values(scenario, outcome);
  warn_of_full_load(scenario, outcome);
  warn_of_unserved_requests(scenario, outcome);
  warn_of_idle_combining(scenario, outcome);
  warn_of_what_does_not_vary(scenario, outcome);
}

}  // namespace crosspoint
