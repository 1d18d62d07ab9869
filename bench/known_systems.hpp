// Systems with an answer in closed form, to hold intervals against.
#pragma once

#include <string>
#include <vector>

namespace crosspoint {

struct KnownSystem {
  std::string name;
  std::string scenario;  ///< In TOML.
  std::string measure;
  double truth;
};

std::vector<KnownSystem> ordinary_systems();

/// The systems on which a run can easily end before the system has shown itself.
std::vector<KnownSystem> awkward_systems();

}  // namespace crosspoint
