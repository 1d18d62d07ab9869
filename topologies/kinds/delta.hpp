// What several topologies with one path between each pair have in common.
#pragma once

#include "topologies/topology.hpp"

namespace crosspoint {

/// The generalised perfect shuffle: the highest digit of a line's number becomes the lowest.
std::size_t perfect_shuffle(std::size_t line, Shape::StageInputs stage);

/// As many stages of square switches of network.radix as the processors need.
Shape square_stages(const Dimensions& dimensions, Shape::Permutation permutation);

/// The keys of the topologies that have such stages.
std::vector<std::string_view> keys_of_square_stages();

/// Their Topology::digits.
std::vector<std::size_t> digits_of_radix(const Dimensions& dimensions);

/// Stages that join any numbers of inputs and outputs. A switch has up to `radix` ports on a side,
/// or a larger prime number of them.
std::vector<SwitchSize> stages_for(SwitchSize whole, std::size_t radix);

/// Whether the processors fit the `network`, such as "fat tree". If they do not, it proposes stages
/// that would fit.
std::optional<Conflict> check_power_of_radix(const Dimensions& dimensions,
                                             std::string_view network);

/// The check for square_stages() in the topology called `name`.
std::optional<Conflict> check_square_stages(const Dimensions& dimensions, std::string_view name);

/// One switch between all processors and all modules.
Shape single_stage(const Dimensions& dimensions);

}  // namespace crosspoint
