#pragma once

#include "scenario/platform/config.hpp"
#include "scenario/platform/profiles.hpp"

namespace crosspoint {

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
