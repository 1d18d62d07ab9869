// A profile gives a property of a SimGrid host or link as a list of times and values. A point is a
// steady state, so a profile can be honoured only if it holds one value for ever.
#pragma once

#include <filesystem>

#include "support/xml.hpp"

namespace crosspoint {

struct PlatformProfiles {
  /// The text of each file that was read, by the name that the platform gives it.
  std::map<std::string, std::string> files;
  /// By name, the hosts that fail and the links that fail or change. Each has the message that
  /// refuses a scenario which uses it.
  std::map<std::string, std::string> unsteady_hosts;
  std::map<std::string, std::string> unsteady_links;
};

/// Takes all profiles out of `root`, the platform in `file`, and gives each link the values that
/// its profiles hold for ever. Throws InputError for a profile that is missing or malformed.
PlatformProfiles take_profiles(XmlElement& root, const std::filesystem::path& file);

}  // namespace crosspoint
