#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace crosspoint {

/// `KEY=VALUE` words, in which a key may go by its last part: "count=8 load=0.5 switch=rotating".
std::vector<std::string> overrides_of(const std::string& settings);
Scenario scenario_of(const std::string& settings);

/// A point of one of the shipped examples, under `settings`.
Scenario example(const std::string& name, std::size_t point, const std::string& settings = "");

/// Makes `weights` the scenario's traffic matrix.
void set_matrix(Scenario& scenario, std::vector<TrafficMatrix::Row> weights);

/// A small network of Lin's kind, drawn at random; overloaded ones included.
Scenario random_scenario(std::uint64_t seed);

/// Any that the vector engine takes, with a shape or `on_graph`.
Scenario random_vector_system(std::uint64_t seed, bool on_graph = false);

/// A small system of any kind with first-in, first-out switches. Every other key is drawn at
/// random, also those that have no effect on it.
Scenario random_system(std::uint64_t seed);

/// The same with any packet switch, on any graph.
Scenario random_switch_system(std::uint64_t seed);

/// random_system() on a topology without a shape, or on one of topologies.hpp.
Scenario random_graph_system(std::uint64_t seed);

}  // namespace crosspoint
