// Unbuffered switches. The two feeders of a switch draw on disjoint sets of processors, so their
// bids are independent and the recurrence of Patel (1981) is exact: an output is busy with
// probability 1 - (1 - u)(1 - v).
#include <algorithm>
#include <numeric>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/unbuffered/circuit.hpp"
#include "models/weaknesses.hpp"
#include "scenario/traffic/flow_graph.hpp"

namespace crosspoint {
namespace {

/// The flow that survives in each stream of a level. Conflicts thin some streams more than others,
/// so the offered shares would not be exact where processors differ.
using Survivors = std::vector<double>;

class StagePass {
 public:
  StagePass(const FlowGraph& flows, std::size_t stage, Routing routing)
      : flows_(&flows), feeders_(&flows.level(stage - 1)), stage_(stage), routing_(routing) {}

  Survivors pass(const Survivors& arriving) const {
    const Stage& wiring = flows_->wiring().stage(stage_);
    Survivors leaving(flows_->level(stage_).streams.size());
    for (std::size_t line = 0; line < wiring.lines_out(); ++line) {
      const std::size_t output = wiring.output_of(line);
      const std::size_t upper = wiring.feeder(wiring.switch_of(line), 0);
      const std::size_t lower = wiring.feeder(wiring.switch_of(line), 1);
      forward(upper, output, arriving, 1 - bid(lower, output, arriving) / 2, leaving);
      forward(lower, output, arriving, 1 - bid(upper, output, arriving) / 2, leaving);
    }
    return leaving;
  }

 private:
  /// What survives of each stream on `line`. Renewal routing forgets where a packet came from,
  /// which restores the offered mix.
  void for_each_stream(std::size_t line, const Survivors& arriving, auto visit) const {
    const std::size_t first = feeders_->starts[line];
    const std::size_t end = feeders_->starts[line + 1];
    double total = 0;
    for (std::size_t i = first; i < end; ++i) {
      total += arriving[i];
    }
    const double surviving_share = total / flows_->flow(stage_ - 1, line);
    for (std::size_t i = first; i < end; ++i) {
      const FlowGraph::Stream& stream = feeders_->streams[i];
      visit(stream, routing_ == Routing::tag ? arriving[i] : stream.flow * surviving_share);
    }
  }

  double bid(std::size_t line, std::size_t output, const Survivors& arriving) const {
    double total = 0;
    for_each_stream(line, arriving,
                    [&](const auto& stream, double flow) { total += flow * stream.share(output); });
    return total;
  }

  void forward(std::size_t line, std::size_t output, const Survivors& arriving, double wins,
               Survivors& leaving) const {
    for_each_stream(line, arriving, [&](const auto& stream, double flow) {
      if (stream.share(output) > 0) {
        leaving[stream.next[output]] += flow * stream.share(output) * wins;
      }
    });
  }

  const FlowGraph* flows_;
  const FlowGraph::Level* feeders_;
  std::size_t stage_;
  Routing routing_;
};

double sum(const Survivors& survivors) {
  return std::accumulate(survivors.begin(), survivors.end(), 0.0);
}

Prediction solve_unbuffered(const Scenario& scenario) {
  const FlowGraph flows(scenario);
  const std::size_t stages = flows.wiring().stages();
  const Routing routing = scenario.network.packets() ? scenario.network.routing : Routing::tag;
  Survivors survivors;
  for (const FlowGraph::Stream& stream : flows.level(0).streams) {
    survivors.push_back(stream.flow);
  }
  NetworkTotals totals(stages);
  totals.occupancy[0] = scenario.processors.queued() ? sum(survivors) : 0;
  for (std::size_t stage = 1; stage <= stages; ++stage) {
    survivors = StagePass(flows, stage, routing).pass(survivors);
    totals.occupancy[stage] = sum(survivors);
  }
  if (!scenario.network.packets()) {
    return predict_dropping(scenario, sum(survivors));
  }
  // Every packet moves in every cycle, so each level holds one cycle's deliveries and the doomed.
  totals.delivered = totals.occupancy[stages];
  for (std::size_t stage = 1; stage <= stages; ++stage) {
    totals.doomed_in_network += totals.occupancy[stage] - totals.delivered;
  }
  totals.doomed = totals.doomed_in_network + std::max(totals.occupancy[0] - totals.delivered, 0.0);
  return predict(scenario, totals);
}

Fit fit_unbuffered(const Scenario& scenario) {
  if (scenario.network.packets()) {
    return fit_lin_network(scenario, "unbuffered", Fit::exact());
  }
  // Under uniform traffic with one load, circuits have Patel's own form.
  return fit_without_buffers(
      scenario, {{scenario.shape().stages() > 1 && scenario.shape().all_switches_are({2, 2}),
                  "several stages of 2x2 switches"},
                 {scenario.network.arbiter == "random", "random arbiters"},
                 {scenario.load_driven(), "a processors.load"},
                 {!has_pattern(scenario, "uniform").met || !has_one_load(scenario).met,
                  "packets, or traffic that the patel model does not cover"}});
}

}  // namespace

Model unbuffered_model() {
  return {.name = "unbuffered",
          .citation = "Patel 1981; Lin 1991, section 2.1.3",
          .summary = "The recurrence for 2x2 switches without buffers, for any traffic.",
          .fit = fit_unbuffered,
          .solve = solve_unbuffered,
          .weaknesses = {drops_losers_that_repeat({.throughput = 5.5})}};
}

}  // namespace crosspoint
