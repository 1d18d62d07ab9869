#include "validation/intervals/rare_events.hpp"

#include <algorithm>
#include <cmath>

namespace crosspoint {
namespace {

using enum Quantity;

/// A measure that stays at `rest`, and moves by `step` for each event in any replication.
struct Counter {
  double rest;
  double step;
  double cluster = 1;       ///< How many events typically come together.
  double rare_cluster = 1;  ///< The same, where they are so rare that a replication has none.
};

/// The mean service, and the mean of the one in progress at a random busy moment.
struct Service {
  double mean = 0;
  double in_progress = 0;
};

Service service_of(const Scenario& scenario) {
  Service longest;
  const auto add = [&](const Time& time) {
    longest.mean = std::max(longest.mean, time.mean());
    longest.in_progress =
        std::max(longest.in_progress, time.second_moment(scenario.network.clocked()) / time.mean());
  };
  for (const Bank& bank : scenario.machine.banks) {
    add(bank.service);
  }
  for (const Program& program : scenario.processors.programs.all) {
    for (const ProgramState& state : program.states) {
      if (state.kind == ProgramState::Kind::reference) {
        add(state.time);
      }
    }
  }
  if (longest.mean == 0) {
    std::ranges::for_each(scenario.memories.service, add);
  }
  return longest;
}

class RareEvents {
 public:
  RareEvents(const Scenario& scenario, const Outcome& outcome)
      : scenario_(&scenario), outcome_(&outcome), service_(service_of(scenario)) {}

  /// 0 unless the measure counts events, and those were few.
  double least_half_width(const Measure& measure) const {
    const auto& retry = scenario_->memories.retry;
    // Each refusal adds a retry to a wait, and that can be far longer than any service.
    const bool retries =
        measure.quantity == waiting && retry && scenario_->memories.queue != unbounded;
    return std::max(poisson_half_width(measure),
                    retries ? poisson_half_width({grant_probability}) * retry->mean() : 0);
  }

 private:
  double poisson_half_width(const Measure& measure) const {
    const auto counter =
        is_unanimous_flow(measure) ? std::optional(departure_from(measure)) : counter_of(measure);
    if (!counter) {
      return 0;
    }
    const double seen = std::abs(value_of(measure) - counter->rest);
    const double clusters = clusters_seen(measure, *counter);
    constexpr double enough_clusters = 100;
    if (clusters >= enough_clusters) {
      return 0;
    }
    const double typical = replications_at_rest(measure, *counter) > 0
                               ? std::max(counter->cluster, counter->rare_cluster)
                               : counter->cluster;
    // The clusters seen may all have been small by chance, so a typical one joins their mean.
    const double size = std::max(clusters > 0 ? seen / clusters : 0,
                                 (seen + typical * counter->step) / (clusters + 1));
    // Sizes that are geometric add to the variance, as if there were fewer and larger clusters.
    const double dispersion = clusters > 0 ? 2 - std::min(1.0, counter->step / size) : 1;
    const double count = clusters / dispersion;
    return dispersion * size * (poisson_limit(count, scenario_->run.confidence) - count);
  }

  double value_of(const Measure& measure) const {
    const auto found = outcome_->estimates.find(measure);
    return found != outcome_->estimates.end() && found->second ? found->second->value : 0;
  }

  /// A queue that is full stays so for a while. In an M/M/1 queue a cluster of losses has a mean of
  /// 1 / (1 - load), which is the delay over the service. The wait in an overload tells nothing.
  double congestion_cluster() const {
    const double wait = outcome_->status == Outcome::Status::saturated ? 0 : value_of({waiting});
    return (wait + service_.in_progress) / service_.mean * scenario_->traffic.packets.mean();
  }

  /// Two bursts that meet can refuse every request of one, and make each wait as long as it lasts.
  double burst_cluster(Quantity quantity) const {
    if (!scenario_->bursty()) {
      return 1;
    }
    const Traffic& traffic = scenario_->traffic;
    const double peak =
        std::ranges::max(scenario_->processors.load) * (1 + traffic.idle / *traffic.burst);
    const double requests = peak * *traffic.burst;
    return quantity == waiting ? requests * requests * peak / 2 : requests;
  }

  /// Whether a module or a bank's component can hold so many.
  bool can_hold(std::size_t length) const {
    return scenario_->machine.present() ? length <= scenario_->machine.population
                                        : length == 0 || length - 1 <= scenario_->memories.queue;
  }

  /// One over the number of requests that a throughput of `processors` comes to.
  double per_request(const Measure& rate, std::size_t processors) const {
    return 1 / std::max(1.0, value_of(rate) * static_cast<double>(processors) *
                                 outcome_->observed_time());
  }

  static bool is_rate(Quantity quantity) {
    return quantity == throughput || quantity == transactions || quantity == class_throughput ||
           quantity == processor_throughput || quantity == module_throughput ||
           quantity == visit_rate;
  }

  /// Buses that were busy in every cycle of every replication may still fall idle now and then.
  bool is_unanimous_flow(const Measure& measure) const {
    const Quantity quantity = measure.quantity;
    const bool is_flow = is_rate(quantity) || quantity == bandwidth ||
                         quantity == memory_utilization || quantity == bus_utilization;
    const bool is_share =
        quantity == acceptance || quantity == grant_probability || quantity == loss_probability;
    const bool at_rest = value_of(measure) == (quantity == loss_probability ? 0 : 1);
    return (is_flow || (is_share && !at_rest)) && outcome_->replications_agree(measure);
  }

  /// The event is one request more or less.
  Counter departure_from(const Measure& measure) const {
    const double value = value_of(measure);
    if (!is_rate(measure.quantity)) {
      return {value, value > 0 ? value * per_request({throughput}, sources())
                               : service_.mean / outcome_->observed_time()};
    }
    const bool per_source = measure.quantity == throughput || measure.quantity == class_throughput;
    // A period of nearly one tick can slip so slowly that all replications miss the same request.
    const bool may_slip = value > 0 && !scenario_->network.clocked();
    return {value, 1 / outcome_->observed_time() / static_cast<double>(per_source ? sources() : 1),
            may_slip ? static_cast<double>(outcome_->replications.size()) : 1};
  }

  std::size_t sources() const {
    return scenario_->machine.present() ? scenario_->machine.population
                                        : scenario_->processors.count;
  }

  std::optional<Counter> counter_of(const Measure& measure) const {
    const std::size_t processors = sources();
    const double request = per_request({throughput}, processors);
    const double moment = 1 / outcome_->observed_time();
    const auto if_so = [&](bool possible, double rest, double step) {
      return possible ? std::optional(Counter{rest, step, congestion_cluster(),
                                              burst_cluster(measure.quantity)})
                      : std::nullopt;
    };
    const bool loses = scenario_->can_lose();
    const bool alone = processors == 1 && scenario_->processors.most_outstanding() == 1;
    const bool refuses =
        !alone && (scenario_->network.clocked() || loses || scenario_->memories.retry);
    switch (measure.quantity) {
      case loss_probability:
        return if_so(true, 0, request);
      case acceptance:
        return if_so(loses, 1, request);
      case class_acceptance:
        return if_so(loses && value_of(measure) > 0, 1,
                     per_request({class_throughput, measure.index}, processors));
      case processor_acceptance:
        return if_so(loses && value_of(measure) > 0, 1,
                     per_request({processor_throughput, measure.index}, 1));
      case grant_probability:
        return if_so(refuses, 1, request);
      case stage_refusal:
        return if_so(refuses, 0, request);
      case waiting:
        return if_so(!alone, 0, service_.mean * request);
      case processor_throughput:
      case module_throughput:
      case class_throughput:
      case visit_rate:
        return Counter{0, moment};
      case module_utilization:
      case module_queue:
      case link_utilization:
      case link_occupancy:
        return Counter{0, service_.mean * moment};
      case length_probability:
        return if_so(can_hold(measure.index), 0, service_.mean * moment);
      default:
        return std::nullopt;
    }
  }

  double replications_at_rest(const Measure& measure, Counter counter) const {
    return static_cast<double>(std::ranges::count_if(
        outcome_->replications,
        [&](const Measurements& own) { return own.at(measure) == counter.rest; }));
  }

  /// Clusters are independent, so a replication is without one with probability exp(-its mean).
  double clusters_seen(const Measure& measure, Counter counter) const {
    const auto replications = static_cast<double>(outcome_->replications.size());
    const double without = replications_at_rest(measure, counter);
    if (without > 0) {
      return replications * std::log(replications / without);
    }
    const double events = std::abs(value_of(measure) - counter.rest) / counter.step;
    return std::max(replications * std::log(2 * replications), events / counter.cluster);
  }

  const Scenario* scenario_;
  const Outcome* outcome_;
  Service service_;
};

}  // namespace

void allow_for_rare_events(const Scenario& scenario, Outcome& outcome) {
  const RareEvents events(scenario, outcome);
  for (auto& [measure, found] : outcome.estimates) {
    if (!found || !found->half_width) {
      continue;
    }
    // A delay is the waiting plus a time that no rare event changes.
    const auto waited =
        measure.quantity == delay ? outcome.estimates.find({waiting}) : outcome.estimates.end();
    const bool by_waiting = waited != outcome.estimates.end() && waited->second;
    found->half_width =
        std::max(*found->half_width, events.least_half_width(by_waiting ? waited->first : measure));
  }
}

}  // namespace crosspoint
