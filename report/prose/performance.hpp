// How well curves do and where they saturate, in sentences.
#pragma once

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// One curve: each of `measures` of a single point, or else the first along the axis.
std::optional<std::string> performance_of(const Results& results, const Curves& curves,
                                          std::size_t curve,
                                          const std::vector<std::string>& measures);

/// Several curves: where they saturate if any does, and else how well each does.
std::optional<std::string> performance_of_all(const Results& results, const Curves& curves);

}  // namespace crosspoint
