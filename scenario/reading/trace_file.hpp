#pragma once

#include <filesystem>

#include "scenario/traffic/trace.hpp"

namespace crosspoint {

struct TraceFile {
  std::shared_ptr<const Trace> trace;
  /// What the results file keeps: the text, or above 16 MiB only its size and checksum.
  std::string text;
};

/// Reads CSV with a row per request, in one pass. A header names the columns `cycle`, `processor`,
/// and `module` or `address`; without one they come in that order. Throws InputError.
TraceFile read_trace(const std::filesystem::path& path);

}  // namespace crosspoint
