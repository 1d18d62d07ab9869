// The results file; docs/results.md gives its layout.
#pragma once

#include <filesystem>

#include "crosspoint/campaign/results.hpp"

namespace crosspoint {

inline constexpr const char* results_format_name = "crosspoint-results";
inline constexpr std::int64_t results_format_version = 1;

/// The bytes of a file. Equal results give equal bytes.
std::vector<char> results_image(const Results& results);

/// Throws InputError for a file that is missing, foreign, damaged or from a newer format.
Results read_results(const std::filesystem::path& path);

}  // namespace crosspoint
