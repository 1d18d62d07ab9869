#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {

/// A crossbar of 2 processors and 4 modules that replays the file `t` of `sandbox`, unless
/// `overrides` say otherwise.
Scenario replay_in(const Sandbox& sandbox, const std::vector<std::string>& overrides = {});
/// The same for a file with this text.
Scenario replay_of(const std::string& text, const std::vector<std::string>& overrides = {});

/// Each request as "processor@cycle R target" or with W, the target in hexadecimal, and with
/// commas between them.
std::string requests_of(const Scenario& scenario);

}  // namespace crosspoint
