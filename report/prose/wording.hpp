// The pieces that sentences and headings about results are made of.
#pragma once

#include "campaign/results/curves.hpp"
#include "campaign/results/reading.hpp"

namespace crosspoint {

/// The unit of a measure, in cycles or time units or both, given how many of its points are clocked
/// and how many asynchronous.
std::string unit_of(const std::string& measure, std::size_t clocked, std::size_t asynchronous);

/// "4.7% ± 0.3%", without a sign.
std::string as_percentage(const Difference& relative);

/// "a, b and c", or "a, b, c, d and 5 more".
std::string enumeration(std::vector<std::string> items);

/// The short name of the curves' axis, such as "load", "buffer" or "case".
std::string axis_name(const Results& results, const Curves& curves);

/// The name of a point's curve. If there is only one curve, the point's place on it.
std::string design_name(const Results& results, const Curves& curves, std::size_t point);

/// Cuts a long list of sentences short, and says where the rest is.
void abridge(std::vector<std::string>& sentences, std::size_t most, const std::string& rest);

}  // namespace crosspoint
