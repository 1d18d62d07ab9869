// What people mean by a key or a measure that does not exist: a slip, or another tool's word.
#pragma once

#include <optional>
#include <string>

namespace crosspoint {

/// A key, a setting such as `network.switch = "combining"`, or a choice of keys. Empty if unsure.
std::optional<std::string> key_meant_by(const std::string& name);

std::optional<std::string> measure_meant_by(const std::string& name);

}  // namespace crosspoint
