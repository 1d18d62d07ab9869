#pragma once

#include "scenario/inputs/traces/trace_file.hpp"
#include "scenario/keys/keys.hpp"

namespace crosspoint {

/// Gives `scenario` the trace, with its offset and its writes, and adds to the scenario's report.
/// Throws InputError if the trace does not fit the system, or a key that was given has no effect.
void set_up_replay(Scenario& scenario, const TraceFile& file, const Given& given);

}  // namespace crosspoint
