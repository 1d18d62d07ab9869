// The pieces that sentences and headings about results are made of.
#pragma once

#include "campaign/results/curves.hpp"
#include "campaign/results/reading.hpp"

namespace crosspoint {

/// For so many clocked and asynchronous points.
std::string unit_of(const std::string& measure, std::size_t clocked, std::size_t asynchronous);

/// "4.7% ± 0.3%", without a sign.
std::string as_percentage(const Difference& relative);

/// "a, b and c", or "a, b, c, d and 5 more".
std::string enumeration(std::vector<std::string> items);

/// "load", "buffer" or "case".
std::string axis_name(const Results& results, const Curves& curves);

/// The name of a point's curve, or of the point itself on an only curve.
std::string design_name(const Results& results, const Curves& curves, std::size_t point);

/// Cuts a long list of sentences short, and says where the rest is.
void abridge(std::vector<std::string>& sentences, std::size_t most, const std::string& rest);

}  // namespace crosspoint
