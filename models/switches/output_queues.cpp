// A finite queue at each output of one switch (Hluchyj and Karol 1988). A refused packet is lost,
// so the bids for an output are new in each cycle, and the length of its queue is a Markov chain.
#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>

#include "models/catalogue.hpp"
#include "models/numerics/distributions.hpp"
#include "models/switches/one_switch.hpp"
#include "models/terminal_measures.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// The probability with which each processor bids for one output, in rising order.
using OutputRates = std::vector<double>;

/// The number of bids for an output in one cycle.
class OutputBids {
 public:
  OutputBids(const OutputRates& rates, std::size_t slots) {
    BidCount count(std::min(slots, rates.size()), HUGE_VAL);
    double beyond_slots = 0;
    for (const double rate : rates) {
      beyond_slots += rate * count.distribution().back();
      count.add(rate);
    }
    at_least_ = count.distribution();
    none_ = at_least_.front();
    while (at_least_.back() == 0) {
      at_least_.pop_back();
    }
    // Sums from the far end keep a tiny loss accurate.
    std::partial_sum(at_least_.rbegin(), at_least_.rend(), at_least_.rbegin());
    beyond_.resize(at_least_.size());
    std::exclusive_scan(at_least_.rbegin(), at_least_.rend(), beyond_.rbegin(), beyond_slots);
  }

  std::size_t most() const { return at_least_.size() - 1; }
  double none() const { return none_; }
  double at_least(std::size_t count) const { return at_least_[count]; }
  /// The mean number of those that do not fit into `room`.
  double beyond(std::size_t room) const { return beyond_[std::min(room, most())]; }

 private:
  double none_;
  std::vector<double> at_least_;
  std::vector<double> beyond_;
};

struct OutputMeans {
  double busy = 0;
  double length = 0;
  double lost = 0;

  void add(const OutputMeans& other, double weight) {
    busy += weight * other.busy;
    length += weight * other.length;
    lost += weight * other.lost;
  }
};

// As in solve_queue(), the flow up across the cut below a length balances the flow down from it,
// and all is renormalised with each length. Here a step can cross any number of cuts.
OutputMeans solve_output(const OutputBids& bids, const Network& network) {
  OutputMeans means;
  std::deque<double> crossing(bids.most() + 1);  // The flows up across the next cuts.
  crossing.front() = 1;
  for (std::size_t length = 0; length <= network.buffer && crossing.front() > 0; ++length) {
    const std::size_t leaving = std::min<std::size_t>(length, 1);
    const std::size_t room =
        network.buffer - length + (network.admission == Admission::same_cycle ? leaving : 0);
    const double down = static_cast<double>(leaving) * (room == 0 ? 1 : bids.none());
    const double here = crossing.front() / (crossing.front() + down);
    const double below = down / (crossing.front() + down);
    OutputMeans next;
    next.add(means, below);
    next.add({static_cast<double>(leaving), static_cast<double>(length), bids.beyond(room)}, here);
    means = next;
    crossing.pop_front();
    crossing.push_back(0);
    std::ranges::for_each(crossing, [below](double& flow) { flow *= below; });
    for (std::size_t entering = leaving + 1; entering <= std::min(room, bids.most()); ++entering) {
      crossing[entering - leaving - 1] += here * bids.at_least(entering);
    }
  }
  return means;
}

/// The modules that need a look of their own.
std::size_t distinct_outputs(const Scenario& scenario) {
  return scenario.traffic.pattern == "uniform" ? 1 : scenario.module_count();
}

/// The outputs that have each list of rates.
std::map<OutputRates, std::vector<std::size_t>> kinds_of_outputs(const Scenario& scenario) {
  const auto matrix = traffic_matrix(scenario);
  const std::size_t distinct = distinct_outputs(scenario);
  std::map<OutputRates, std::vector<std::size_t>> kinds;
  for (std::size_t module = 0; module < distinct; ++module) {
    OutputRates rates;
    for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
      rates.push_back(scenario.processors.load_of(processor) *
                      matrix->probability(processor, module));
    }
    std::ranges::sort(rates);
    std::vector<std::size_t>& outputs = kinds[rates];
    for (std::size_t alike = module; alike < scenario.module_count(); alike += distinct) {
      outputs.push_back(alike);
    }
  }
  return kinds;
}

Prediction solve_output_queues(const Scenario& scenario) {
  OutputMeans all;
  NetworkTotals totals(1);
  for (const auto& [rates, outputs] : kinds_of_outputs(scenario)) {
    throw_if_cancelled();
    const OutputMeans means = solve_output({rates, scenario.network.buffer}, scenario.network);
    all.add(means, static_cast<double>(outputs.size()));
    for (const std::size_t output : outputs) {
      add_module(scenario, output, means.busy, totals.details);
      if (scenario.observe.links) {
        totals.details[{Quantity::link_utilization, 1, output}] = means.busy;
        totals.details[{Quantity::link_occupancy, 1, output}] = means.length;
      }
    }
  }
  totals.delivered = all.busy;
  totals.occupancy[1] = all.length;
  Prediction result = predict(scenario, totals);
  result.values[{Quantity::loss_probability}] = all.lost / offered_load(scenario.processors);
  return result;
}

/// Each processor and each slot take a pass over the likely numbers of bids.
double seconds_for_outputs(const Scenario& scenario) {
  const auto slots = static_cast<double>(scenario.network.buffer);
  const auto outputs = static_cast<double>(distinct_outputs(scenario));
  const double steps = static_cast<double>(scenario.processors.count) + slots;
  const double mean_bids =
      offered_load(scenario.processors) / static_cast<double>(scenario.module_count());
  return 2e-9 * outputs * steps * (50 + std::min(slots, mean_bids));
}

bool has_few_pairs_to_list(const Scenario& scenario) {
  constexpr std::size_t most_ports = 4096;
  return distinct_outputs(scenario) * scenario.processors.count <= most_ports * most_ports;
}

}  // namespace

Model output_queues_model() {
  return {
      .name = "output-queues",
      .citation = "Hluchyj and Karol 1988",
      .summary = "The loss and the delay of one switch with finite output queues, for any traffic.",
      .accepts = {needs_one_switch("output"),
                  needs([](const Scenario& s) { return s.network.buffer != unbounded; },
                        "finite buffers"),
                  needs(has_few_pairs_to_list, "uniform traffic beyond 4,096 ports"),
                  takes_any_matrix(), takes_work_conserving_arbiters()},
      .assess = always_exact,
      .solve = solve_output_queues,
      .seconds = seconds_for_outputs};
}

}  // namespace crosspoint
