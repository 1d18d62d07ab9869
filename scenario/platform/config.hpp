// The settings that a SimGrid platform gives in <config>.
#pragma once

#include "support/xml.hpp"

namespace crosspoint {

/// What every route's latency and every link's bandwidth is multiplied by.
struct PlatformFactors {
  double latency = 1;
  double bandwidth = 1;
};

/// Takes the settings out of `root`, except those of the loopback link, which SimGrid needs to find
/// routes. Throws InputError, naming `source` and the line, for one that cannot be honoured.
PlatformFactors take_config(XmlElement& root, const std::string& source);

}  // namespace crosspoint
