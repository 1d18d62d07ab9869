// What several topologies with one path between each pair have in common.
#pragma once

#include "topologies/topology.hpp"

namespace crosspoint {

/// The generalised perfect shuffle: the highest digit of a line's number becomes the lowest.
std::size_t perfect_shuffle(std::size_t line, Shape::StageInputs stage);

/// As many stages of square switches of network.radix as the processors need.
Shape square_stages(const Dimensions& dimensions, Shape::Permutation permutation);

/// The check for square_stages() in the topology called `name`.
std::optional<Conflict> check_square_stages(const Dimensions& dimensions, std::string_view name);

/// One switch between all processors and all modules.
Shape single_stage(const Dimensions& dimensions);

}  // namespace crosspoint
