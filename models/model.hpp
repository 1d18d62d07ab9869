#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "models/prediction.hpp"
#include "scenario/keys/accepts.hpp"

namespace crosspoint {

/// How well a model's assumptions describe a scenario.
struct Fit {
  enum class Degree { exact, approximate, none };

  Degree degree;
  std::string reason;     ///< What it neglects, or what it would need. Completes "it ...".
  bool is_risky = false;  ///< Whether `reason` is a warning, whatever the measured errors say.

  static Fit exact() { return {Degree::exact, ""}; }
  static Fit approximate(std::string reason) { return {Degree::approximate, std::move(reason)}; }
  static Fit risky(std::string reason) { return {Degree::approximate, std::move(reason), true}; }
  static Fit none(std::string reason) { return {Degree::none, std::move(reason)}; }

  bool usable() const { return degree != Degree::none; }
};

/// An analytic model. `solve` is called only where `fit` is usable, and from any thread.
struct Model {
  /// Costs and bounds have no simulated counterpart, and so get no verdict.
  enum class Role { predicts, informs };

  std::string name;
  std::string citation;
  std::string summary;
  Accepts accepts;
  /// How well the model describes a scenario that it accepts. It can still decline one, for its
  /// size.
  std::function<Fit(const Scenario&)> assess;
  std::function<Prediction(const Scenario&)> solve;
  Role role = Role::predicts;
  /// Roughly how long `solve` takes, if that can be long. It is estimated from sizes, not timed.
  std::function<double(const Scenario&)> seconds;
  bool may_change = false;  ///< Whether answers can differ between runs, so that none is reused.
  std::set<Measure> measures_with_range;  ///< These get a row even if `solve` is out of range.

  Fit fit(const Scenario& scenario) const {
    auto refusal = accepts.refusal(scenario, "does not model");
    return refusal ? Fit::none(std::move(*refusal)) : assess(scenario);
  }
};

// Two values of Model::assess that do not depend on the scenario.
inline Fit always_exact(const Scenario& /*scenario*/) {
  return Fit::exact();
}
inline auto always_approximate(const char* reason) {
  return [reason](const Scenario&) { return Fit::approximate(reason); };
}

}  // namespace crosspoint
