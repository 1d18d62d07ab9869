#pragma once

#include "models/prediction.hpp"

namespace crosspoint::network {

/// The general model for processors that run programs or several tasks. They and the network are
/// solved in turn, each for the other's last result.
Prediction solve_in_layers(const Scenario& scenario);

/// Roughly how often that solves the network.
double passes_of(const Scenario& scenario);

}  // namespace crosspoint::network
