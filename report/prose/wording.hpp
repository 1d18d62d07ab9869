// The pieces that sentences and headings about results are made of.
#pragma once

#include "campaign/results/reading.hpp"

namespace crosspoint {

/// The unit of a measure, in cycles or time units or both, given how many of its points are clocked
/// and how many asynchronous.
std::string unit_of(const std::string& measure, std::size_t clocked, std::size_t asynchronous);
std::string unit_of(const std::string& measure, const Results& results);

/// "4.7% ± 0.3%", without a sign.
std::string as_percentage(const Difference& relative);

/// "a, b and c", or "a, b, c, d and 5 more".
std::string enumeration(std::vector<std::string> items);

/// Cuts a long list of sentences short, and says where the rest is.
std::vector<std::string> abridged(std::vector<std::string> sentences, std::size_t most,
                                  const std::string& rest);

}  // namespace crosspoint
