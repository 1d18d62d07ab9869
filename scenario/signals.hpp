// The signals by which programs wait for each other.
#pragma once

#include "scenario/program.hpp"
#include "scenario/reading/fields.hpp"

namespace crosspoint {

/// The place in `signals` of the one that a state waits for or sends, if any. A new name is added.
std::optional<std::size_t> read_signal(const Fields& state, std::vector<Signal>& signals);

/// Throws Complaint for a signal that nobody sends or waits for, or that can never come.
void check_signals(const Programs& programs);

}  // namespace crosspoint
