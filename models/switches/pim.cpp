// Virtual output queues with one iteration of parallel iterative matching (Anderson, Owicki, Saxe
// and Thacker 1993). Each output makes an offer to one of its bidders, and an input sends if it
// gets any. When no queue is empty, that is 1 - (1 - 1/N)^M. Otherwise the queues are taken as
// independent.
#include "models/catalogue.hpp"
#include "models/numerics/boost_math.hpp"
#include "models/numerics/distributions.hpp"
#include "models/queueing/queue_chain.hpp"
#include "models/switches/one_switch.hpp"

namespace crosspoint {
namespace {

/// The probability that an input sends, if each queue has a packet with probability `busy`.
double pim_throughput(const Scenario& scenario, double busy) {
  const auto inputs = static_cast<double>(scenario.processors.count);
  return at_least_one(at_least_one(busy, inputs) / inputs,
                      static_cast<double>(scenario.module_count()));
}

/// Whether the load is at least `share` of that at which no queue runs empty.
bool loads_pim_to(const Scenario& scenario, double share) {
  return scenario.processors.load_of(0) >= share * pim_throughput(scenario, 1);
}

/// One queue among others that are `busy` so often.
QueueState virtual_queue(const Scenario& scenario, double busy) {
  const auto outputs = static_cast<double>(scenario.module_count());
  const double arrival = scenario.processors.load_of(0) / outputs;
  const double departure =
      busy > 0 ? std::min(pim_throughput(scenario, busy) / (outputs * busy), 1.0) : 1;
  if (scenario.network.buffer != unbounded) {
    return solve_queue(
        {scenario.network.buffer, scenario.network.admission, {arrival, 0}, departure});
  }
  return {.busy = arrival / departure,
          .mean_length = arrival * (1 - arrival) / (departure - arrival)};
}

Prediction solve_pim(const Scenario& scenario) {
  const auto inputs = static_cast<double>(scenario.processors.count);
  if (scenario.network.buffer == unbounded && loads_pim_to(scenario, 1)) {
    return predict_overload(scenario, inputs * pim_throughput(scenario, 1));
  }
  const double busy = increasing_root(
      [&](double guess) { return guess - virtual_queue(scenario, guess).busy; }, 0, 1);
  NetworkTotals totals(1);
  totals.delivered = inputs * pim_throughput(scenario, busy);
  totals.occupancy[1] = inputs * static_cast<double>(scenario.module_count()) *
                        virtual_queue(scenario, busy).mean_length;
  return predict(scenario, totals);
}

Fit assess_pim(const Scenario& scenario) {
  if (scenario.network.buffer != unbounded || !loads_pim_to(scenario, 1)) {
    return Fit::approximate("takes the queues to be independent");
  }
  // A run in a slight overload ends while some of the many queues still run empty.
  return loads_pim_to(scenario, 1.1)
             ? Fit::exact()
             : Fit::approximate(
                   "takes no queue to be empty, which a slight overload brings about only slowly");
}

}  // namespace

Model pim_model() {
  return {.name = "pim",
          .citation = "Anderson, Owicki, Saxe and Thacker 1993",
          .summary = "One switch with virtual output queues, and one iteration of random matching.",
          .accepts = {needs_one_switch("virtual-output"), needs_uniform_rivals(),
                      needs_words("network.allocator", {"pim"}, "the pim allocator")},
          .assess = assess_pim,
          .solve = solve_pim};
}

}  // namespace crosspoint
