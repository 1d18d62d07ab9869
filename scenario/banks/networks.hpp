// The crossbars and delta networks between the banks of a machine.
#pragma once

#include "scenario/banks/formulas.hpp"
#include "scenario/reading/fields.hpp"

namespace crosspoint {

/// Fills in Machine::networks, and each bank's place among them. The classes must be known, since
/// their routes decide on the outputs. Throws Complaint.
void read_networks(Machine& machine, const std::vector<Fields>& banks, Formulas& formulas);

}  // namespace crosspoint
