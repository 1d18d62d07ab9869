#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// What the busiest shared link of a platform is offered, over what it can carry. Above 1 its flows
/// pile up without end. It is 0 without a platform, or where processors wait for their answers.
double busiest_link_load(const Scenario& scenario);

}  // namespace crosspoint
