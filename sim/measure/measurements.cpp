// The definition of every simulated measure, for all engines.
#include "sim/measure/measurements.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/ticks.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

/// The value of `measure` over a stretch of a run is the growth of `sum` over the growth of
/// `count`. Several ratios for one measure add up.
struct Ratio {
  Measure measure;
  double sum;
  double count;
};

/// The waiting still includes Counts::transit, which measure() takes off the mean.
TimeTotals clocked_times(const Tally& tally) {
  const auto real = [](std::uint64_t cycles) { return static_cast<double>(cycles); };
  const Counts& counts = tally.counts;
  return {.elapsed = real(counts.cycles),
          .delay = real(tally.delays.total_delay()),
          .waiting = real(tally.delays.total_delay()) - real(counts.service),
          .computing = real(counts.computing),
          .busy_buses = real(counts.busy_buses),
          .modules = {.busy = real(counts.busy_modules), .occupancy = real(counts.at_modules)}};
}

/// The ratios of one tally. All tallies of a scenario give the same measures in the same order.
class Ratios {
 public:
  Ratios(const Scenario& scenario, const Tally& tally)
      : scenario_(scenario),
        counts_(tally.counts),
        details_(tally.details),
        times_(scenario.network.clocked() ? clocked_times(tally) : details_.times),
        completed_(tally.delays.packets()) {
    add({throughput}, completed_, time_of(scenario.sources()));
    add({delay}, times_.delay, completed_);
    if (scenario.can_lose()) {
      add({loss_probability}, counts_.lost_requests, counts_.requests);
    }
    if (scenario.is_machine()) {
      add_machine();
      return;
    }
    add_requests();
    add_flows();
    add_modules();
    add_links();
    if (scenario.programmed()) {
      add_programs();
    }
  }

  std::vector<Ratio> all() && { return std::move(ratios_); }

 private:
  void add(Measure measure, auto sum, auto count) {
    ratios_.push_back({std::move(measure), static_cast<double>(sum), static_cast<double>(count)});
  }

  /// The time that so many components have spent together.
  double time_of(std::size_t components) const {
    return times_.elapsed * static_cast<double>(components);
  }

  void add_machine() {
    add({transactions}, completed_, times_.elapsed);
    for (std::size_t index = 0; const Bank& bank : scenario_.machine.banks) {
      const ServerTotals& totals = details_.servers[index];
      add({bank_utilization, 0, 0, bank.name}, totals.busy, time_of(bank.count));
      if (bank.transfer) {
        add({network_utilization, 0, 0, bank.name}, details_.transferring[index],
            time_of(bank.count));
      }
      add({bank_population, 0, 0, bank.name}, totals.occupancy, times_.elapsed);
      add_lengths(details_.time_with_length[index++], bank.name, bank.count);
    }
    for (std::size_t index = 0; const FlowTotals& flow : details_.classes) {
      const std::string& name = scenario_.machine.classes[index++].name;
      add({class_transactions, 0, 0, name}, flow.completed, times_.elapsed);
      add({transaction_delay, 0, 0, name}, flow.delay, flow.completed);
    }
  }

  void add_lengths(const std::vector<double>& times, const std::string& name, std::size_t servers) {
    for (std::size_t length = 0; length < times.size(); ++length) {
      add({length_probability, length, 0, name}, times[length], time_of(servers));
    }
  }

  void add_requests() {
    const Network& network = scenario_.network;
    const Processors& processors = scenario_.processors;
    if (scenario_.has_flits() || network.wormhole()) {
      add({flit_throughput}, counts_.flits, time_of(processors.count));
    }
    add({acceptance}, completed_, counts_.requests);
    // Clocked packets bid one by one. Otherwise one attempt carries a whole request.
    const bool by_packet = network.clocked() && network.packets();
    add({grant_probability}, by_packet ? counts_.delivered + counts_.in_network : completed_,
        counts_.attempts);
    if (network.combines()) {
      add({combined}, counts_.combined, counts_.delivered);
    }
    if (!scenario_.traffic.has_messages()) {
      add({waiting}, times_.waiting, completed_);
    }
    if (processors.stalls() && !scenario_.programmed()) {
      add({processor_utilization}, times_.computing, time_of(processors.count));
    }
    if (processors.switching() > 0) {
      add({switching_share}, details_.programs.switching, time_of(processors.count));
    }
    if (scenario_.has_return_queues()) {
      add({return_queue}, times_.returning, time_of(processors.count));
    }
    if (network.clocked()) {
      add({network_delay}, counts_.network_delay, counts_.delivered);
    }
    if (network.clocked() && processors.queued()) {
      add({processor_queue}, counts_.occupancy[0], time_of(processors.count));
    }
  }

  void add_flows() {
    for (std::size_t number = 1; number <= details_.classes.size(); ++number) {
      const FlowTotals& flow = details_.classes[number - 1];
      add({class_throughput, number}, flow.completed, time_of(scenario_.processors.count));
      add({class_acceptance, number}, flow.completed, flow.generated);
      add({class_delay, number}, flow.delay, flow.completed);
    }
    for (std::size_t index = 0; index < details_.processors.size(); ++index) {
      const FlowTotals& flow = details_.processors[index];
      add({processor_throughput, index}, flow.completed, times_.elapsed);
      add({processor_acceptance, index}, flow.completed, flow.generated);
      add({processor_delay, index}, flow.delay, flow.completed);
      if (scenario_.network.clocked()) {
        add({processor_grant_probability, index}, flow.granted, flow.attempts);
      }
    }
    if (scenario_.observe.path) {
      add({path_delay}, details_.path.delay, details_.path.completed);
    }
  }

  void add_modules() {
    const std::size_t modules = scenario_.module_count();
    add({bandwidth}, times_.modules.busy, times_.elapsed);
    add({memory_utilization}, times_.modules.busy, time_of(modules));
    if (scenario_.programmed() || scenario_.processors.think) {
      add({capacity_share}, times_.modules.busy, times_.elapsed * scenario_.memory_capacity());
    }
    if (scenario_.processors.programs.hold_modules()) {
      add({wasted_share}, details_.programs.wasted, time_of(modules));
    }
    add({memory_queue}, times_.modules.occupancy, time_of(modules));
    for (std::size_t index = 0; index < details_.servers.size(); ++index) {
      add({module_throughput, index}, details_.servers[index].served, times_.elapsed);
      add({module_utilization, index}, details_.servers[index].busy, times_.elapsed);
      add({module_queue, index}, details_.servers[index].occupancy, times_.elapsed);
    }
    for (const std::vector<double>& times : details_.time_with_length) {
      add_lengths(times, "module", modules);
    }
  }

  void add_links() {
    const Census census = scenario_.census();
    if (scenario_.network.on_buses()) {
      add({bus_utilization}, times_.busy_buses, time_of(scenario_.network.buses));
    } else if (!scenario_.network.on_platform()) {
      add({hops}, scenario_.has_shape() ? census.most_hops * counts_.delivered : counts_.hops,
          counts_.delivered);
    }
    for (std::size_t stage = 1; stage < counts_.occupancy.size(); ++stage) {
      const auto [inputs, outputs] = census.stages[stage - 1];
      const std::size_t queues = scenario_.network.input_buffered() ? inputs : outputs;
      add({stage_occupancy, stage}, counts_.occupancy[stage], time_of(queues));
    }
    for (std::size_t stage = 1; stage <= details_.stages.size(); ++stage) {
      const StageTotals& totals = details_.stages[stage - 1];
      add({stage_refusal, stage}, totals.refusals, totals.bids);
      for (std::size_t link = 0; link < totals.links.size(); ++link) {
        add({link_utilization, stage, link}, totals.links[link], times_.elapsed);
      }
      for (std::size_t link = 0; link < totals.queues.size(); ++link) {
        add({link_occupancy, stage, link}, totals.queues[link], times_.elapsed);
      }
    }
  }

  void add_programs() {
    const Programs& programs = scenario_.processors.programs;
    const ProgramTotals& totals = details_.programs;
    const auto assignment = programs.assignment(scenario_.processors.count);
    for (std::size_t index = 0; index < programs.all.size(); ++index) {
      add_program(index, static_cast<double>(std::ranges::count(assignment, index)) /
                             static_cast<double>(assignment.size()));
    }
    for (std::size_t index = 0; index < assignment.size(); ++index) {
      if (programs.all[assignment[index]].ends()) {
        add({processor_execution_time, index}, totals.time_to_end[index], totals.endings[index]);
      }
    }
    if (std::ranges::any_of(programs.all, &Program::ends)) {
      add({execution_time}, totals.time_of_rounds, totals.rounds);
    }
    add_utilizations();
  }

  void add_utilizations() {
    const auto& weights = scenario_.processors.weights;
    const double total = weights ? sum_of(*weights) : 0;
    for (std::size_t index = 0; const auto [computing, running] : details_.programs.processors) {
      const double active = running / static_cast<double>(scenario_.processors.tasks);
      if (scenario_.observe.processors) {
        add({processor_computing, index}, computing, active);
      }
      if (weights && (*weights)[index] > 0) {
        add({weighted_utilization}, (*weights)[index] / total * computing, active);
      }
      ++index;
    }
  }

  /// `share` is that of the processors which run the program.
  void add_program(std::size_t index, double share) {
    const Programs& programs = scenario_.processors.programs;
    const ProgramTotals& totals = details_.programs;
    const auto& states = programs.all[index].states;
    const std::size_t first = totals.first_state[index];
    double running = totals.ready[index];
    double computing = 0;
    for (std::size_t state = 0; state < states.size(); ++state) {
      const double time = totals.time_in_state[first + state];
      running += time;
      computing += states[state].kind == ProgramState::Kind::compute ? time : 0;
    }
    for (std::size_t state = 0; state < states.size(); ++state) {
      const std::string label = programs.label(index, state);
      add({visit_rate, 0, 0, label}, totals.visits[first + state], times_.elapsed);
      if (states[state].kind != ProgramState::Kind::final) {
        add({cycle_time, 0, 0, label}, running, totals.visits[first + state]);
        add({state_share, 0, 0, label}, totals.time_in_state[first + state], running);
      }
    }
    add({processor_utilization}, share * computing,
        (running + totals.rested[index]) / static_cast<double>(scenario_.processors.tasks));
    if (scenario_.processors.has_potential()) {
      add({potential_utilization}, share * computing, running - totals.waiting[index]);
    }
  }

  const Scenario& scenario_;
  const Counts& counts_;
  const Details& details_;
  TimeTotals times_;
  std::uint64_t completed_;
  std::vector<Ratio> ratios_;
};

void add_percentiles(const Scenario& scenario, const Tally& start, const Tally& end,
                     Measurements& result) {
  const double step = delay_resolution(scenario);
  const auto add = [&](const Measure& measure) {
    const DelayHistogram delays = delays_between(measure, start, end);
    result[measure] = delays.packets() == 0
                          ? std::nan("")
                          : step * delays.percentile(*percent_of(measure.quantity));
  };
  std::ranges::for_each(std::array<Measure, 3>{{{delay_p50}, {delay_p95}, {delay_p99}}}, add);
  for (std::size_t number = 1; number <= end.details.class_delays.size(); ++number) {
    add({class_delay_p99, number});
  }
  if (result.contains({execution_time})) {
    std::ranges::for_each(
        std::array<Measure, 3>{{{execution_p50}, {execution_p95}, {execution_p99}}}, add);
  }
}

double variance_of_rounds(const ProgramTotals& start, const ProgramTotals& end) {
  const double rounds = end.rounds - start.rounds;
  const double sum = end.time_of_rounds - start.time_of_rounds;
  const double squares = end.squares_of_rounds - start.squares_of_rounds;
  if (rounds < 2) {
    return std::nan("");
  }
  // What rounding alone could give counts as none.
  const double excess = squares - sum * sum / rounds;
  return excess > 1e-9 * squares ? excess / (rounds - 1) : 0;
}

/// The share of the processors that complete less than a hundredth of their due. A processor's due
/// is what it would complete if it were served as well, for its demand, as the best served one.
double starved_share(const Scenario& scenario, const Details& start, const Details& end) {
  constexpr double least_telling_count = 20;
  const double most_demand =
      static_cast<double>(scenario.processors.most_outstanding()) / empty_round_trip(scenario);
  const auto demand = [&](std::size_t processor) {
    return scenario.load_driven() ? std::min(scenario.request_rate(processor), most_demand) : 1;
  };
  std::vector<double> completed;
  double best = 0;
  for (std::size_t processor = 0; processor < end.completed.size(); ++processor) {
    completed.push_back(end.completed[processor] - start.completed[processor]);
    if (completed[processor] >= least_telling_count) {
      best = std::max(best, completed[processor] / demand(processor));
    }
  }
  double starved = 0;
  for (std::size_t processor = 0; processor < completed.size(); ++processor) {
    const double due = best * demand(processor);
    starved += due >= least_telling_count && completed[processor] < due / 100 ? 1 : 0;
  }
  return starved / static_cast<double>(completed.size());
}

}  // namespace

std::optional<std::uint64_t> percent_of(Quantity quantity) {
  static const std::map<Quantity, std::uint64_t> percents{
      {delay_p50, 50},     {delay_p95, 95},     {delay_p99, 99},    {class_delay_p99, 99},
      {execution_p50, 50}, {execution_p95, 95}, {execution_p99, 99}};
  return percents.contains(quantity) ? std::optional(percents.at(quantity)) : std::nullopt;
}

bool is_of_executions(Quantity percentile) {
  return percentile == execution_p50 || percentile == execution_p95 || percentile == execution_p99;
}

DelayHistogram delays_between(const Measure& percentile, const Tally& start, const Tally& end) {
  const auto histogram = [&](const Tally& tally) -> const DelayHistogram& {
    if (is_of_executions(percentile.quantity)) {
      return tally.details.programs.round_times;
    }
    return percentile.quantity == class_delay_p99 ? tally.details.class_delays[percentile.index - 1]
                                                  : tally.delays;
  };
  return DelayHistogram(histogram(end)) -= histogram(start);
}

Measurements measure(const Scenario& scenario, const Tally& start, const Tally& end) {
  const std::vector<Ratio> before = Ratios(scenario, start).all();
  const std::vector<Ratio> after = Ratios(scenario, end).all();
  Measurements result = end.details.from_start;
  for (std::size_t i = 0; i < after.size(); ++i) {
    const double cases = after[i].count - before[i].count;
    result[after[i].measure] += cases > 0 ? (after[i].sum - before[i].sum) / cases : std::nan("");
  }
  if (scenario.network.clocked() && result.contains({waiting})) {
    result[{waiting}] -= static_cast<double>(end.counts.transit - start.counts.transit) /
                         static_cast<double>(end.counts.delivered - start.counts.delivered);
  }
  // A stretch in which more of the earlier packets are turned back than enter says nothing of a
  // share.
  if (const auto share = result.find({grant_probability});
      share != result.end() && share->second < 0) {
    share->second = std::nan("");
  }
  add_percentiles(scenario, start, end, result);
  if (scenario.can_starve()) {
    result[{starvation}] = starved_share(scenario, start.details, end.details);
  }
  if (result.contains({execution_time})) {
    result[{execution_variance}] = variance_of_rounds(start.details.programs, end.details.programs);
  }
  if (scenario.processors.has_potential()) {
    result[{relative_utilization}] =
        result.at({processor_utilization}) / result.at({potential_utilization});
  }
  if (scenario.traffic.replayed()) {
    // The last reply arrives as its cycle begins.
    const std::uint64_t cycles = end.counts.cycles - (scenario.network.replied() ? 1 : 0);
    const bool all_done = end.counts.finished && end.counts.lost == 0;
    result[{completion_time}] = all_done ? static_cast<double>(cycles) : std::nan("");
  }
  return result;
}

}  // namespace crosspoint
