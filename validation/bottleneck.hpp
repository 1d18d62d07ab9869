// What limits a system, in the user's terms; see docs/guides/bottlenecks.md.
#pragma once

#include "models/bounds/components.hpp"
#include "scenario/measures.hpp"
#include "scenario/scenario.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// Processors count as held back when more than this share of their load is lost or stalled.
inline constexpr double notable_shortfall = 0.02;

/// The measures `bottleneck` and `busiest` that follow from the `values` of a simulation or a
/// model. Empty unless those have a throughput. `saturated` says that the system carries less than
/// it is offered, even if it loses nothing.
Measurements name_bottleneck(const Scenario& scenario, const Measurements& values, bool saturated);

/// How busy each component is at those `values`, with the busiest first. Empty without a
/// throughput.
Components busy_components(const Scenario& scenario, const Measurements& values);

/// The throughput to assume where only a `bound` on it is known.
double throughput_under(double bound, const Scenario& scenario);

/// Adds the measures of name_bottleneck() to a simulation's outcome. They vary between replications
/// as the throughput does.
void add_bottleneck(const Scenario& scenario, Outcome& outcome);

}  // namespace crosspoint
