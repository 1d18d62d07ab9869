// The results file; docs/results.md gives its layout.
#pragma once

#include <filesystem>

#include "crosspoint/campaign/results.hpp"

namespace crosspoint {

inline constexpr std::int64_t results_format_version = 1;

/// Replaces whatever is at `path`, in one step.
void write_results(const std::filesystem::path& path, const Study& study, const Results& results);

/// Throws InputError for a file that is missing, foreign, damaged or from a newer format.
Results read_results(const std::filesystem::path& path);

/// Throws InputError unless `path` is absent, or holds results of this same study from none but
/// `sources`, so that writing it loses nothing.
void check_replaceable(const std::filesystem::path& path, const Study& study,
                       const std::vector<std::string>& sources);

}  // namespace crosspoint
