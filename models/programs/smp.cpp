// The models smp-printed, smp-tabulated and smp-product: the waiting times of Makrucki and Mudge
// (1982) for processors that run semi-Markov programs independently of each other.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/programs/program_measures.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The report's table II weighs a waiting rival as if it were in service, unlike its equation 27.
enum class Form { printed, tabulated };

/// Equations 24 to 29. Each rival is absent from the module, queued there or in service, and the
/// mean wait sums the work ahead of a newcomer over all orders of the queued ones. That sum is a
/// product of polynomials, one per rival, whose term n holds the orders in which n rivals queue.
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

double independent_wait(const ProgramClasses& classes, const std::vector<double>& rates,
                        std::size_t own, std::size_t module, Form form) {
  QueueOrders orders;
  for (std::size_t index = 0; index < classes.size(); ++index) {
    const ProgramClass& group = classes[index];
    const std::size_t rivals = group.demands[module].visits > 0 ? group.processors.size() : 0;
    for (std::size_t rival = index == own ? 1 : 0; rival < rivals; ++rival) {
      orders.add_rival(group.demands[module], group.waits[module], rates[index], form);
    }
  }
  return orders.mean_wait();
}

/// The modules, sorted into those that all classes use alike.
std::vector<std::vector<std::size_t>> alike_modules(const ProgramClasses& classes) {
  std::vector<std::size_t> modules(classes.front().demands.size());
  std::iota(modules.begin(), modules.end(), 0);
  return grouped(modules, [&](std::size_t module) {
    return mapped(classes, [&](const ProgramClass& group) { return group.demands[module]; });
  });
}

/// Finds the smallest solution for the waits, by damped steps up from 0. False if there is none.
bool settle_independent(ProgramClasses& classes, Form form) {
  const auto sets = alike_modules(classes);
  constexpr double damped_step = 0.3;
  bool finite = true;
  const bool settled = iterate_to_fixed_point([&] {
    const auto rates = mapped(classes, [](const ProgramClass& group) { return 1 / group.cycle(); });
    double change = 0;
    for (std::size_t own = 0; own < classes.size(); ++own) {
      for (const auto& modules : sets) {
        const double before = classes[own].waits[modules.front()];
        const double wait = std::lerp(
            before, independent_wait(classes, rates, own, modules.front(), form), damped_step);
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

Fit assess_independent(const Scenario& scenario) {
  Fit fit = assess_programs(scenario, "takes the processors to be independent of each other");
  if (!fit.usable()) {
    return fit;
  }
  if (scenario.processors.count > 2 * scenario.module_count()) {
    return Fit::none("is unsound with more than two processors per module");
  }
  constexpr std::size_t most_rivals_per_sweep = 16'384;
  const ProgramClasses classes = program_classes(scenario);
  return classes.size() * alike_modules(classes).size() * scenario.processors.count >
                 most_rivals_per_sweep
             ? Fit::none("needs fewer kinds of processors and modules")
             : fit;
}

Model independent_model(std::string name, std::string summary, Form form,
                        decltype(predict_programs)* measures) {
  return {.name = std::move(name),
          .citation = "Makrucki and Mudge 1982",
          .summary = std::move(summary),
          .accepts = needs_programs_on_crossbar(),
          .assess = assess_independent,
          .solve = [=](const Scenario& scenario) {
            ProgramClasses classes = program_classes(scenario);
            return settle_independent(classes, form)
                       ? measures(scenario, classes)
                       : Prediction{Prediction::Status::not_converged};
          }};
}

}  // namespace

Model smp_printed_model() {
  return independent_model("smp-printed",
                           "Programs as independent semi-Markov processes, by the equations as the "
                           "1982 report prints them.",
                           Form::printed, predict_programs);
}

Model smp_tabulated_model() {
  return independent_model(
      "smp-tabulated",
      "Programs as independent processes, with one factor changed to fit the report's table II.",
      Form::tabulated, predict_programs);
}

Model smp_product_model() {
  return independent_model("smp-product",
                           "The waiting times of smp-tabulated, with the utilization of the "
                           "modules computed in product form.",
                           Form::tabulated, predict_product_form);
}

}  // namespace crosspoint
