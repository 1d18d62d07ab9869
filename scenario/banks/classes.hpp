// The classes of transaction in a machine.
#pragma once

#include "scenario/banks/formulas.hpp"
#include "scenario/reading/fields.hpp"

namespace crosspoint {

/// A class that does what the banks themselves say.
TransactionClass class_of_banks(const Machine& machine);

/// Reads Machine::written_classes. Throws Complaint, also for a class without a route.
std::vector<TransactionClass> read_classes(const Machine& machine, const std::vector<Fields>& banks,
                                           Formulas& formulas);

}  // namespace crosspoint
