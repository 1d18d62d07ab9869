// What the models take from Eigen. Its headers are slow to compile, so only linear_algebra.cpp
// includes them.
#pragma once

#include <span>
#include <vector>

namespace crosspoint {

/// The x of x = constants + P x, where P is the square `matrix`, given by rows, or its transpose.
/// None of these may be negative; an x that rounding takes below 0 is returned as 0.
std::vector<double> solve_affine(const std::vector<std::vector<double>>& matrix, bool transposed,
                                 const std::vector<double>& constants);

/// The weights that sum to 1 and make the weighted sum of `vectors` shortest. Empty if the vectors
/// do not determine them.
std::vector<double> shortest_combination(const std::vector<std::span<const double>>& vectors);

}  // namespace crosspoint
