#pragma once

#include "scenario/inputs/matrices/matrix_file.hpp"
#include "scenario/keys/keys.hpp"

namespace crosspoint {

/// Gives the processors the loads that traffic.row_sums asks for, or warns of sums that are
/// ignored. Throws InputError for a load that is too high, or a processor that has a load and no
/// weights.
void apply_row_sums(Scenario& scenario, const MatrixFile& file, const std::string& file_name,
                    const Given& given);

}  // namespace crosspoint
