// The measures of single processors and modules (observe.processors and observe.modules). Each
// function adds only what the scenario observes.
#pragma once

#include "models/model.hpp"

namespace crosspoint {

/// Adds nothing under an arbiter that prefers some processors, since no model follows its order.
void add_processor(const Scenario& scenario, std::size_t processor, double throughput,
                   std::optional<double> delay, Measurements& values);
void add_module(const Scenario& scenario, std::size_t module, double throughput,
                Measurements& values);

/// For circuits whose processors stall until they are served. Nothing is lost, so the `throughputs`
/// of the processors fix their delays and the rates of the modules.
void add_repeating_terminals(const Scenario& scenario, const std::vector<double>& throughputs,
                             Measurements& values);

/// Where symmetry makes all processors and all modules alike, each gets the model's mean.
Model with_alike_terminals(Model model);

}  // namespace crosspoint
