#pragma once

#include "scenario/scenario.hpp"

namespace crosspoint {

/// The traffic offered to the busiest shared link of a platform, as a share of its bandwidth. Above
/// 1 its flows pile up without end. It is 0 without a platform, or where processors wait for their
/// answers.
double busiest_link_load(const Scenario& scenario);

}  // namespace crosspoint
