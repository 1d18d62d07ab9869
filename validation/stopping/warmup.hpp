#pragma once

#include <optional>
#include <span>

namespace crosspoint {

/// The marginal standard error rule, MSER (White 1997): how many leading values to drop so that the
/// mean of the rest has the least apparent standard error. Empty when that is more than the first
/// third, which means that the series has not settled yet.
std::optional<std::size_t> mser_truncation(std::span<const double> series);

}  // namespace crosspoint
