// Which stored point belongs to which point of a study.
#pragma once

#include "campaign/results/results.hpp"
#include "campaign/store/identity.hpp"

namespace crosspoint {

/// For each point of `study`, the number of its point in `stored`, if it has one. `identities` are
/// the study's. Throws InputError, saying what differs, if a stored result would have no place.
std::vector<std::optional<std::size_t>> match_points(const Study& study,
                                                     const std::vector<Identity>& identities,
                                                     EngineKind engine, const Results& stored);

}  // namespace crosspoint
