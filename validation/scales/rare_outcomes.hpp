// The outcomes of a scenario's random choices that are rare and yet move its results, such as one
// service in a million that takes 10,000 times as long. Replications that have all missed one agree
// closely on a wrong value, so only the scenario can tell that the run is too short.
#pragma once

#include "scenario/scenario.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// A span of time over which a system remembers its state.
struct TimeScale {
  double time = 0;
  std::string name;

  void lengthen(const TimeScale& other) { *this = other.time > time ? other : *this; }
};

/// The requests per unit of time that each module is offered. Where there is no processors.load,
/// only the proportions mean anything. Not for traces or machines.
std::vector<double> module_rates(const Scenario& scenario);

class RareOutcomes {
 public:
  explicit RareOutcomes(const Scenario& scenario);

  /// The longest time that carries weight.
  const TimeScale& longest() const { return longest_; }

  /// Names an outcome that carries weight, and is too rare for a run of this length.
  std::optional<std::string> unseen(const Outcome& outcome) const;

  /// The weight of the outcomes that are too light for unseen() and too rare for this run. That is
  /// the most that they can move a mean, as a share of it.
  double unseen_weight(const Outcome& outcome) const;

 private:
  /// How often a choice is made in a unit of time: a simulated measure, times a factor.
  struct Frequency {
    Measure measure;
    double factor = 1;
    bool per_refusal = false;  ///< Whether it is made for each refusal of what the measure counts.

    double draws_in(const Outcome& outcome) const;
  };

  /// Each of several distributions with its share of the draws.
  using Mixture = std::vector<std::pair<const Time*, double>>;

  /// One value of a distribution together with all greater ones.
  struct Tail {
    double value;
    double probability;
    double weight;  ///< Its share of the moment that the results depend on.
  };

  struct Choice {
    std::string name;
    Frequency frequency;
    double probability;       ///< Of the rarest outcome that carries weight.
    std::vector<Tail> light;  ///< The tails beyond that one, the rarest first.
  };

  void add_requests(const Scenario& scenario);
  void add_programs(const Programs& programs);
  void add_banks(const Machine& machine);
  void add_time(const std::string& name, const Mixture& mixture, int moment, Frequency frequency);
  void add_branches(const std::string& name, const std::vector<double>& next, Frequency frequency);

  bool clocked_;
  std::vector<Choice> choices_;
  TimeScale longest_;
};

}  // namespace crosspoint
