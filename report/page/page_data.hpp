#pragma once

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// The JSON that the page's scripts draw from. report.d.ts gives its shape.
std::string page_data(const Results& results, const Curves& curves);

}  // namespace crosspoint
