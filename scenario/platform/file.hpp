#pragma once

#include "scenario/platform/profiles.hpp"

namespace crosspoint {

/// What every route's latency and every link's bandwidth is multiplied by.
struct PlatformFactors {
  double latency = 1;
  double bandwidth = 1;
};

/// A SimGrid platform file that has been inspected. SimGrid never sees the file itself.
struct PlatformFile {
  std::filesystem::path path;
  /// The <platform>, written anew from the checked elements. It names no file, plugin or program.
  std::string xml;
  PlatformFactors factors;
  PlatformProfiles profiles;
};

/// Throws InputError, naming the line, for whatever in `text` cannot be honoured.
PlatformFile inspect_platform(const std::string& text, const std::filesystem::path& path);

}  // namespace crosspoint
