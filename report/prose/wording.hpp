// The pieces that sentences and headings about results are made of.
#pragma once

#include "campaign/results/reading.hpp"

namespace crosspoint {

/// The unit of a measure, in cycles or time units or both, given how many of its points are clocked
/// and how many asynchronous.
std::string unit_of(const std::string& measure, std::size_t clocked, std::size_t asynchronous);
std::string unit_of(const std::string& measure, const Results& results);

/// A measure as people say it: "99th percentile of delay", or "occupancy of stage 2".
std::string measure_in_words(const std::string& measure);

/// "highest throughput", or "lowest delay".
std::string superlative(const std::string& measure);

/// What the simulated points say of one of their settings: "16", or "16 or 32".
std::string across_points(const Results& results,
                          const std::function<std::string(const PointResult&)>& text_of);
/// The same for a share: "95%".
std::string percent_across(const Results& results, double PointResult::*share);

/// A reading as to_string() gives it, but a model's value with four digits only.
std::string short_text(const Reading& reading, std::string_view source);

/// "0.1 to 0.5", or only one of them if they are the same.
std::string span_text(const std::string& from, const std::string& to);

/// "+4.7%".
std::string signed_percent(double share);

/// "4.7% ± 0.3%", without a sign.
std::string as_percentage(const Difference& relative);

/// "a, b and c", or "a, b, c, d and 5 more".
std::string enumeration(std::vector<std::string> items);

/// "a; b; c", or "a; b; c; d; and 3 more".
std::string semicolon_list(std::vector<std::string> clauses);

/// Cuts a long list of sentences short, and says where the rest is.
std::vector<std::string> abridged(std::vector<std::string> sentences, std::size_t most,
                                  const std::string& rest);

}  // namespace crosspoint
