// Small SimGrid platforms, and runs on them.
#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace crosspoint {

/// A sandbox whose scenario has one processor and one module on the platform p.xml. An access is a
/// request of 100 bytes, a service of 1 s and a reply of 300 bytes.
class PlatformSandbox : public Sandbox {
 public:
  /// A link of 200 bytes per second and 0.25 s, with room for more attributes.
  static std::string link(const std::string& attributes = "");
  /// Hosts a and b, joined by link l, which `inside` must declare. `inside` is on line 5.
  static std::string two_hosts(const std::string& inside = link());
  /// Hosts n0 to n7 with links of 200 bytes per second and 0.25 s.
  static std::string cluster(const std::string& attributes = "");
  static std::string config(const std::string& key, const std::string& value);

  /// The delay on two_hosts().
  static constexpr double plain_delay = 2 * 0.25 + 400.0 / 200 + 1;

  /// `elements` begin on line 4.
  void write_platform(const std::string& elements) const;
  static std::string command(const std::string& settings = "");
  /// The simulation's row for `measure`, then the model's.
  nlohmann::json rows(const std::string& measure, const std::string& settings = "") const;

  /// That both the simulation and the model give `expected`, and that nothing waits.
  void check_delay(double expected, const std::string& settings = "") const;
  /// The message of a dry run, which must be refused as bad input.
  std::string refusal(const std::string& settings = "") const;
};

}  // namespace crosspoint
