#pragma once

#include <functional>

namespace crosspoint {

/// The root of an increasing function between `low` and `high`.
double increasing_root(const std::function<double(double)>& function, double low, double high);

}  // namespace crosspoint
