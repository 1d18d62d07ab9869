// The waiting times of Makrucki and Mudge (1982), for processors that run semi-Markov programs.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/numerics/root.hpp"
#include "models/programs/program_measures.hpp"

namespace crosspoint {
namespace {

using Classes = std::vector<ProgramClass>;

/// Each module is an M/G/1 queue to a processor, fed by all the others.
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
  Classes classes = program_classes(scenario);
  PoissonRivals rivals(scenario.module_count());
  std::vector<double> rates(classes.size());
  const bool settled = iterate_to_fixed_point([&] {
    double change = 0;
    for (std::size_t index = 0; index < classes.size(); ++index) {
      rivals.add(classes[index], -rates[index]);
      const double rate = rivals.settle(classes[index]);
      change = std::max(change, rate > 0 ? std::abs(rates[index] / rate - 1) : 1);
      // Half steps, or the first class would take a module for itself.
      rates[index] = std::midpoint(rates[index], rate);
      rivals.add(classes[index], rates[index]);
    }
    return change / 10;
  });
  return settled ? predict_programs(scenario, classes)
                 : Prediction{Prediction::Status::not_converged};
}

/// The report's table II weighs a waiting rival as if it were in service, unlike its equation 27.
enum class Form { printed, tabulated };

/// Equations 24 to 29 as a product of polynomials in the number of rivals that wait.
class QueueOrders {
 public:
  void add_rival(const Demand& demand, double wait, double rate, Form form) {
    const double serving = demand.work * rate;
    const double absent = 1 - serving - demand.visits * wait * rate;
    const double queued = form == Form::printed ? demand.visits * wait * rate : serving;
    const double queued_work = queued * demand.work / demand.visits;
    terms_.resize(std::min(terms_.size() + 1, longest_queue));
    for (std::size_t count = terms_.size(); count-- > 0;) {
      const Term own = terms_[count];
      const Term fewer = count > 0 ? terms_[count - 1] : Term{};
      const auto places = static_cast<double>(count);
      terms_[count] = {
          absent * own.idle + places * queued * fewer.idle,
          absent * own.idle_work + places * (queued * fewer.idle_work + queued_work * fewer.idle),
          absent * own.busy + places * queued * fewer.busy + serving * own.idle,
          absent * own.busy_work + places * (queued * fewer.busy_work + queued_work * fewer.busy) +
              serving * own.idle_work + demand.squared_work * rate / 2 * own.idle};
    }
  }

  /// Infinite if the series has not died out, as happens where the model has no solution.
  double mean_wait() const {
    const double sum =
        std::accumulate(terms_.begin(), terms_.end(), 0.0,
                        [](double total, const Term& term) { return total + term.busy_work; });
    return terms_.size() == longest_queue && terms_.back().busy_work > 1e-12 * sum ? HUGE_VAL : sum;
  }

 private:
  static constexpr std::size_t longest_queue = 160;

  /// The weight of the orders without and with a rival in service, and the work in them.
  struct Term {
    double idle = 0;
    double idle_work = 0;
    double busy = 0;
    double busy_work = 0;
  };

  std::vector<Term> terms_{{1}};
};

double independent_wait(const Classes& classes, const std::vector<double>& rates, std::size_t own,
                        std::size_t module, Form form) {
  QueueOrders orders;
  for (std::size_t index = 0; index < classes.size(); ++index) {
    const ProgramClass& group = classes[index];
    for (std::size_t rival = index == own ? 1 : 0;
         group.demands[module].visits > 0 && rival < group.processors.size(); ++rival) {
      orders.add_rival(group.demands[module], group.waits[module], rates[index], form);
    }
  }
  return orders.mean_wait();
}

/// The modules, sorted into those that all classes use alike.
std::vector<std::vector<std::size_t>> alike_modules(const Classes& classes) {
  std::map<std::vector<Demand>, std::vector<std::size_t>> by_demands;
  for (std::size_t module = 0; module < classes.front().demands.size(); ++module) {
    std::vector<Demand> demands;
    std::ranges::transform(classes, std::back_inserter(demands),
                           [&](const ProgramClass& group) { return group.demands[module]; });
    by_demands[demands].push_back(module);
  }
  std::vector<std::vector<std::size_t>> sets;
  std::ranges::transform(by_demands, std::back_inserter(sets),
                         [](const auto& entry) { return entry.second; });
  return sets;
}

/// Creeps up from no waiting to the smallest root.
bool settle_independent(Classes& classes, Form form) {
  const auto sets = alike_modules(classes);
  bool finite = true;
  const bool settled = iterate_to_fixed_point([&] {
    std::vector<double> rates;
    std::ranges::transform(classes, std::back_inserter(rates),
                           [](const ProgramClass& group) { return 1 / group.cycle(); });
    double change = 0;
    for (std::size_t own = 0; own < classes.size(); ++own) {
      for (const auto& modules : sets) {
        const double before = classes[own].waits[modules.front()];
        const double wait =
            std::lerp(before, independent_wait(classes, rates, own, modules.front(), form), 0.3);
        finite = finite && std::isfinite(wait);
        change = std::max(change, std::abs(wait - before) / std::max(wait, 1e-300));
        std::ranges::for_each(modules,
                              [&](std::size_t module) { classes[own].waits[module] = wait; });
      }
    }
    return finite ? change : 0;
  });
  return settled && finite;
}

Fit fit_programs(const Scenario& scenario, const char* neglect) {
  const Network& network = scenario.network;
  const Fit verdict = fit_if(
      scenario,
      {{scenario.programmed() ||
            (scenario.processors.think && scenario.processors.most_outstanding() == 1),
        "programs, or a think time and one outstanding request"},
       is_topology(scenario, "crossbar"),
       {!network.clocked() || !network.packets(), "circuit switching or asynchronous timing"}},
      {"network.timing", "network.switching", "processors.think", "processors.program",
       "processors.outstanding", "memories.service"},
      Fit::approximate(neglect));
  return verdict.usable() && count_classes(scenario) * scenario.module_count() > 65'536
             ? Fit::none("needs fewer kinds of processors, or fewer modules")
             : verdict;
}

Fit fit_independent(const Scenario& scenario) {
  const Fit verdict =
      fit_programs(scenario, "takes the processors to be independent of each other");
  if (verdict.usable() && scenario.processors.count > 2 * scenario.module_count()) {
    return Fit::none("is unsound with more than two processors per module");
  }
  const Classes classes = verdict.usable() ? program_classes(scenario) : Classes{};
  return verdict.usable() &&
                 classes.size() * alike_modules(classes).size() * scenario.processors.count > 16'384
             ? Fit::none("needs fewer kinds of processors and modules")
             : verdict;
}

Model independent_model(std::string name, std::string summary, Form form,
                        decltype(predict_programs)* measures, Weakness::Errors worst) {
  return {.name = std::move(name),
          .citation = "Makrucki and Mudge 1982",
          .summary = std::move(summary),
          .fit = fit_independent,
          .solve =
              [=](const Scenario& scenario) {
                Classes classes = program_classes(scenario);
                return settle_independent(classes, form)
                           ? measures(scenario, classes)
                           : Prediction{Prediction::Status::not_converged};
              },
          .weaknesses = {{"is unsound in its waiting times", "beyond two processors",
                          [](const Scenario& scenario) { return scenario.processors.count > 2; },
                          worst}}};
}

}  // namespace

Model semi_markov_model() {
  return {.name = "semi-markov",
          .citation = "Makrucki and Mudge 1982",
          .summary = "Programs on a crossbar, with the waiting time of an M/G/1 queue.",
          .fit =
              [](const Scenario& scenario) {
                return fit_programs(scenario,
                                    "takes the other processors' requests to be a Poisson stream");
              },
          .solve = solve_poisson,
          .preference = Model::Preference::second};
}

Model smp_printed_model() {
  return independent_model("smp-printed",
                           "Programs as independent processes, by the report's equations.",
                           Form::printed, predict_programs, {.throughput = 0.8, .delay = 4.2});
}

Model smp_tabulated_model() {
  return independent_model(
      "smp-tabulated",
      "Programs as independent processes, with one factor changed to fit the report's table II.",
      Form::tabulated, predict_programs, {.throughput = 0.09, .delay = 0.09});
}

Model smp_product_model() {
  return independent_model("smp-product",
                           "The waits of smp-tabulated, with module utilization in product form.",
                           Form::tabulated, predict_product_form, {});
}

}  // namespace crosspoint
