// The results file; docs/reference/results.md gives its layout.
#pragma once

#include <filesystem>
#include <mutex>

#include "campaign/results/results.hpp"
#include "support/input_error.hpp"

namespace crosspoint {

inline constexpr const char* results_format_name = "crosspoint-results";
inline constexpr std::int64_t results_format_version = 1;

/// HDF5 is not always built for threads, so they take turns.
inline std::mutex hdf5_turn;

/// The bytes of a file. Equal results give equal bytes.
std::vector<char> results_image(const Results& results);

/// Throws InputError if a file would have no room for the columns of these keys.
void check_storable(const std::vector<std::string>& swept_keys);

/// A file that cannot be read for the moment, though nothing is wrong with it.
class LockedFile : public InputError {
 public:
  using InputError::InputError;
};

/// Throws InputError for a file that is missing, foreign, damaged, locked or from a newer format.
Results read_results(const std::filesystem::path& path);

/// Whether the file is HDF5, as opposed to a scenario or anything else.
bool looks_like_results(const std::filesystem::path& path);

}  // namespace crosspoint
