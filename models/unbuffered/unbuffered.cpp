// Unbuffered switches. The two inputs of a switch draw on disjoint sets of processors, so their
// bids are independent and the recurrence of Patel (1981) is exact: an output is busy with
// probability 1 - (1 - u)(1 - v).
#include <algorithm>
#include <span>

#include "models/catalogue.hpp"
#include "models/symmetry/stream_steps.hpp"
#include "models/terminal_measures.hpp"
#include "models/unbuffered/circuit.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The flow that survives in each stream of a level. Conflicts thin some streams more than others,
/// so the offered shares would not be exact where processors differ.
using Survivors = std::vector<double>;

/// Renewal routing forgets where a packet came from, which restores the offered mix on each line.
Survivors remixed(const FlowGraph& flows, std::size_t level, Survivors survivors) {
  const auto& [streams, starts] = flows.level(level);
  for (std::size_t line = 0; line + 1 < starts.size(); ++line) {
    const auto on_line =
        std::span(survivors).subspan(starts[line], starts[line + 1] - starts[line]);
    const double surviving_share = sum_of(on_line) / flows.flow(level, line);
    for (std::size_t index = starts[line]; index < starts[line + 1]; ++index) {
      survivors[index] = streams[index].flow * surviving_share;
    }
  }
  return survivors;
}

/// The probability that each line of a level bids for each output.
using LineBids = std::vector<PerOutput>;

LineBids bids_of(const FlowGraph& flows, std::size_t level, const Survivors& arriving) {
  LineBids bids(flows.wiring().lines(level));
  for_each_step(flows, level, [&](const StreamStep& step) {
    bids[step.line][step.output] += arriving[step.from] * step.share;
  });
  return bids;
}

/// The share of a stream that gets through a step. A bid loses half of the times that its rival
/// bids too.
double passing_share(const StreamStep& step, const LineBids& bids) {
  return step.share * (1 - bids[step.rival][step.output] / 2);
}

/// The survivors of the next level.
Survivors pass_stage(const FlowGraph& flows, std::size_t level, const Survivors& arriving,
                     const LineBids& bids) {
  Survivors leaving(flows.level(level + 1).streams.size());
  for_each_step(flows, level, [&](const StreamStep& step) {
    leaving[step.to] += arriving[step.from] * passing_share(step, bids);
  });
  return leaving;
}

bool renews_routes(const Scenario& scenario) {
  return scenario.network.packets() && scenario.network.routing == Routing::renewal;
}

/// The sum of a value of the streams over one line.
double sum_on_line(const FlowGraph& flows, std::size_t level, std::size_t line,
                   std::span<const double> by_stream) {
  const auto& starts = flows.level(level).starts;
  return sum_of(by_stream.subspan(starts[line], starts[line + 1] - starts[line]));
}

/// The flow of each stream of level 0 that reaches its module, from the `bids` of each level.
Survivors delivered_by_source(const Scenario& scenario, const FlowGraph& flows,
                              const std::vector<LineBids>& bids) {
  Survivors delivered = mapped(flows.level(bids.size()).streams, &FlowGraph::Stream::flow);
  for (std::size_t level = bids.size(); level-- > 0;) {
    const auto& streams = flows.level(level).streams;
    const auto& next_streams = flows.level(level + 1).streams;
    Survivors earlier(streams.size());
    for_each_step(flows, level, [&](const StreamStep& step) {
      earlier[step.from] += streams[step.from].flow * passing_share(step, bids[level]) *
                            delivered[step.to] / next_streams[step.to].flow;
    });
    delivered = renews_routes(scenario) ? remixed(flows, level, earlier) : earlier;
  }
  return delivered;
}

/// `arrived` are the survivors of the last level. Every delivered request has the same delay.
void add_terminals(const Scenario& scenario, const FlowGraph& flows,
                   const std::vector<LineBids>& bids, const Survivors& arrived,
                   Measurements& values) {
  const Survivors delivered = delivered_by_source(scenario, flows, bids);
  const auto delay = values.contains({Quantity::delay})
                         ? std::optional(values.at({Quantity::delay}))
                         : std::nullopt;
  for (std::size_t line = 0; line < scenario.processors.count; ++line) {
    add_processor(scenario, line, sum_on_line(flows, 0, line, delivered), delay, values);
    add_module(scenario, line, sum_on_line(flows, bids.size(), line, arrived), values);
  }
}

/// Every packet moves in every cycle, so each level holds one cycle's deliveries and the doomed.
Prediction predict_packets(const Scenario& scenario, NetworkTotals totals) {
  totals.delivered = totals.occupancy.back();
  for (std::size_t stage = 1; stage < totals.occupancy.size(); ++stage) {
    totals.doomed_in_network += totals.occupancy[stage] - totals.delivered;
  }
  totals.doomed = totals.doomed_in_network + std::max(totals.occupancy[0] - totals.delivered, 0.0);
  return predict(scenario, totals);
}

Prediction solve_unbuffered(const Scenario& scenario) {
  const FlowGraph flows(scenario);
  const std::size_t stages = flows.wiring().stages();
  Survivors survivors = mapped(flows.level(0).streams, &FlowGraph::Stream::flow);
  NetworkTotals totals(stages);
  totals.occupancy[0] = scenario.processors.queued() ? sum_of(survivors) : 0;
  std::vector<LineBids> bids;
  for (std::size_t level = 0; level < stages; ++level) {
    survivors = renews_routes(scenario) ? remixed(flows, level, survivors) : survivors;
    bids.push_back(bids_of(flows, level, survivors));
    survivors = pass_stage(flows, level, survivors, bids.back());
    totals.occupancy[level + 1] = sum_of(survivors);
  }
  Prediction result = scenario.network.packets() ? predict_packets(scenario, totals)
                                                 : predict_dropping(scenario, sum_of(survivors));
  if (scenario.observe.processors || scenario.observe.modules) {
    add_terminals(scenario, flows, bids, survivors, result.values);
  }
  return result;
}

Accepts needs_skewed_circuits() {
  const std::string stages = "several stages of 2x2 switches";
  const auto has_stages = [](const Scenario& scenario) {
    return scenario.shape().stages() > 1 && has_2x2_switches(scenario);
  };
  const auto is_skewed = [](const Scenario& scenario) {
    return scenario.traffic.pattern != "uniform" || !has_one_load(scenario);
  };
  return {needs_no_buffers(),
          needs_words("network.topology", delta_topologies(), stages),
          needs(has_stages, stages),
          needs_random_arbiters(),
          needs(&Scenario::load_driven, "a processors.load"),
          needs(is_skewed, "packets, or traffic that the patel model does not cover"),
          takes_any_matrix()};
}

}  // namespace

Model unbuffered_model() {
  return {.name = "unbuffered",
          .citation = "Patel 1981; Lin 1991, section 2.1.3",
          .summary = "The recurrence for 2x2 switches without buffers, for any traffic.",
          .accepts = {where(has_word("network.switching", {"packet"}),
                            {needs_lin_network({"unbuffered"}), takes_tag_or_renewal()}),
                      where(has_word("network.switching", {"circuit"}), needs_skewed_circuits())},
          .assess = assess_dropping,
          .solve = solve_unbuffered};
}

}  // namespace crosspoint
