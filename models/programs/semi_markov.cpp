// Processors that run semi-Markov programs (Makrucki and Mudge 1982). To each processor a module is
// an M/G/1 queue that all the others feed. If they come at the rates x(k) with services S(k),
//
//   wait = sum of x(k) E[S(k)^2] / (2 (1 - sum of x(k) E[S(k)]))     (Pollaczek and Khinchine).
//
// The waits lengthen the programs' cycles and so lower the rates; the solution is a fixed point.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/catalogue.hpp"
#include "models/numerics/boost_math.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/programs/program_measures.hpp"

namespace crosspoint {
namespace {

/// The work that the classes added so far bring to each module.
class PoissonRivals {
 public:
  explicit PoissonRivals(std::size_t modules) : flows_(modules) {}

  void add(const ProgramClass& group, double rate) {
    for (std::size_t module = 0; module < flows_.size(); ++module) {
      flows_[module].work += group.size() * rate * group.demands[module].work;
      flows_[module].squared_work += group.size() * rate * group.demands[module].squared_work;
    }
  }

  /// Sets the waits of a class that has not been added, and returns its cycles per time unit. The
  /// root is bracketed, since plain iteration can settle on a negative one.
  double settle(ProgramClass& group) const {
    std::ranges::fill(group.waits, 0);
    const double rate = increasing_root(
        [&](double guess) { return guess - rate_given(group, guess); }, 0, 1 / group.cycle());
    rate_given(group, rate);
    return rate;
  }

 private:
  double rate_given(ProgramClass& group, double rate_of_peers) const {
    const double peers = (group.size() - 1) * rate_of_peers;
    for (std::size_t module = 0; module < flows_.size(); ++module) {
      const Demand& demand = group.demands[module];
      const double idle = 1 - flows_[module].work - peers * demand.work;
      if (demand.visits > 0 && idle <= 0) {
        return 0;
      }
      group.waits[module] =
          demand.visits > 0
              ? (flows_[module].squared_work + peers * demand.squared_work) / (2 * idle)
              : 0;
    }
    return 1 / group.cycle();
  }

  std::vector<Demand> flows_;  ///< Per time unit.
};

Prediction solve_poisson(const Scenario& scenario) {
  ProgramClasses classes = program_classes(scenario);
  PoissonRivals rivals(scenario.module_count());
  std::vector<double> rates(classes.size());
  const auto sweep = [&] {
    double change = 0;
    for (std::size_t index = 0; index < classes.size(); ++index) {
      rivals.add(classes[index], -rates[index]);
      const double rate = rivals.settle(classes[index]);
      change = std::max(change, rate > 0 ? std::abs(rates[index] / rate - 1) : 1);
      // Half steps, or the first class would take a module for itself.
      rates[index] = std::midpoint(rates[index], rate);
      rivals.add(classes[index], rates[index]);
    }
    return change;
  };
  return iterate_to_fixed_point(sweep, {.tolerance = 1e-11})
             ? predict_programs(scenario, classes)
             : Prediction{Prediction::Status::not_converged};
}

}  // namespace

Model semi_markov_model() {
  return {.name = "semi-markov",
          .citation = "Makrucki and Mudge 1982",
          .summary = "Programs on a crossbar, with the waiting time of an M/G/1 queue.",
          .accepts = needs_programs_on_crossbar(),
          .assess =
              [](const Scenario& scenario) {
                return assess_programs(
                    scenario, "takes the other processors' requests to be a Poisson stream");
              },
          .solve = solve_poisson,
          .preference = Model::Preference::second};
}

}  // namespace crosspoint
