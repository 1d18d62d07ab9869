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

/// The services of a network's modules, or of a machine's components.
std::vector<Time> services_of(const Scenario& scenario) {
  std::vector<Time> services;
  for (const TransactionClass& each : scenario.machine.classes) {
    std::ranges::transform(each.visits, std::back_inserter(services), &Visit::service);
  }
  for (const Program& program : scenario.processors.programs.all) {
    for (const ProgramState& state : program.states) {
      if (state.kind == ProgramState::Kind::reference) {
        services.push_back(state.time);
      }
    }
  }
  return services.empty() ? scenario.memories.service : services;
}

/// The mean of the time that is met at a random busy moment, which favours the long ones.
double in_progress(const Time& time, bool is_whole) {
  return time.second_moment(is_whole) / time.mean();
}

class RareEvents {
 public:
  RareEvents(const Scenario& scenario, const Outcome& outcome)
      : scenario_(&scenario),
        outcome_(&outcome),
        waiting_places_(scenario.is_machine() ? scenario.machine.population - 1
                                              : scenario.memories.queue) {
    for (const Time& time : services_of(scenario)) {
      service_ = std::max(service_, time.mean());
      service_in_progress_ =
          std::max(service_in_progress_, in_progress(time, scenario.network.clocked()));
    }
    if (!scenario.is_machine() && scenario.network.carries_packets()) {
      allow_for_links();
    }
  }

  /// The half-width that a Poisson count implies: 0 unless the measure counts events that were few.
  double least_half_width(const Measure& measure) const {
    const auto& retry = scenario_->memories.retry;
    // Each refusal adds a retry to a wait, and that can be far longer than any service.
    const bool retries =
        measure.quantity == waiting && retry && scenario_->memories.queue != unbounded;
    return std::max(poisson_half_width(measure),
                    retries ? poisson_half_width({grant_probability}) * retry->mean() : 0);
  }

 private:
  /// A packet holds up others at a link as a service does at a module: while its flits pass, and
  /// while the slot that it fills makes its round.
  void allow_for_links() {
    const Network& network = scenario_->network;
    const Traffic& traffic = scenario_->traffic;
    const Time transfer = network.transfer_time();
    for (const Time& flits : {traffic.request_flits, traffic.reply_flits, traffic.write_flits}) {
      transfer_ = std::max(transfer_, flits.mean() * transfer.mean());
      transfer_in_progress_ =
          std::max(transfer_in_progress_,
                   in_progress(flits, true) * in_progress(transfer, network.clocked()));
    }
    if (network.buffered()) {
      const double round = static_cast<double>(network.hop_time() + network.credit_time()) /
                           static_cast<double>(network.slots());
      if (network.wormhole()) {
        // There a slot holds a flit, and a packet keeps its channel from its head to its tail.
        const auto head = static_cast<double>(network.hop_time() + network.credit_time());
        transfer_ = head + transfer_ * std::max(round, 1.0);
        transfer_in_progress_ = head + transfer_in_progress_ * std::max(round, 1.0);
      }
      transfer_ = std::max(transfer_, round);
      transfer_in_progress_ = std::max(transfer_in_progress_, round);
    }
  }

  double poisson_half_width(const Measure& measure) const {
    const auto counter =
        is_unanimous_flow(measure) ? std::optional(departure_from(measure)) : counter_of(measure);
    if (!counter) {
      return 0;
    }
    const double seen = std::abs(outcome_->value_of(measure) - counter->rest);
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

  /// A queue that is full stays so for a while. In an M/M/1 queue a cluster of losses has a mean of
  /// 1 / (1 - load), which is the delay over the service. The wait in an overload tells nothing.
  double congestion_cluster() const {
    const double wait =
        outcome_->status == Outcome::Status::saturated ? 0 : outcome_->value_of({waiting});
    const double at_module = (wait + service_in_progress_) / service_;
    const double at_link = (wait + transfer_in_progress_) / std::max(service_, transfer_);
    return std::max(at_module, at_link) * scenario_->traffic.packets.mean();
  }

  /// Two bursts that meet can refuse every request of one, and make each wait as long as it lasts.
  /// So can two runs of a stream.
  double burst_cluster(Quantity quantity) const {
    const Traffic& traffic = scenario_->traffic;
    const auto cluster = [&](double requests, double rate) {
      return quantity == waiting ? requests * requests * rate / 2 : requests;
    };
    double largest = 1;
    if (scenario_->bursty()) {
      const double peak = std::ranges::max(scenario_->processors.load) * scenario_->peak_factor();
      largest = cluster(peak * *traffic.burst, peak);
    }
    if (traffic.streamed()) {
      const double rate = std::min(1.0, outcome_->value_of({throughput}) * service_);
      largest = std::max(largest, cluster(traffic.run_length.mean(), rate));
    }
    return largest;
  }

  /// One over the number of requests that a throughput of `processors` comes to.
  double per_request(const Measure& rate, std::size_t processors) const {
    return 1 / std::max(1.0, outcome_->value_of(rate) * static_cast<double>(processors) *
                                 outcome_->observed_time());
  }

  static bool is_rate(Quantity quantity) {
    return quantity == throughput || quantity == transactions || quantity == class_throughput ||
           quantity == processor_throughput || quantity == module_throughput ||
           quantity == visit_rate || quantity == class_transactions;
  }

  /// Buses that were busy in every cycle of every replication may still fall idle now and then.
  bool is_unanimous_flow(const Measure& measure) const {
    const Quantity quantity = measure.quantity;
    const bool is_flow = is_rate(quantity) || quantity == bandwidth ||
                         quantity == memory_utilization || quantity == bus_utilization;
    const bool is_share =
        quantity == acceptance || quantity == grant_probability || quantity == loss_probability;
    const bool at_rest = outcome_->value_of(measure) == (quantity == loss_probability ? 0 : 1);
    return (is_flow || (is_share && !at_rest)) && outcome_->replications_agree(measure);
  }

  /// For a flow on which all replications agree, the rare event is one request more or less.
  Counter departure_from(const Measure& measure) const {
    const double value = outcome_->value_of(measure);
    if (!is_rate(measure.quantity)) {
      return {value, value > 0 ? value * per_request({throughput}, scenario_->sources())
                               : service_ / outcome_->observed_time()};
    }
    const bool per_source = measure.quantity == throughput || measure.quantity == class_throughput;
    // A period of nearly one tick can slip so slowly that all replications miss the same request.
    const bool may_slip = value > 0 && !scenario_->network.clocked();
    return {
        value,
        1 / outcome_->observed_time() / static_cast<double>(per_source ? scenario_->sources() : 1),
        may_slip ? static_cast<double>(outcome_->replications.size()) : 1};
  }

  /// Empty for a measure that counts no event, or none that can happen in this scenario.
  std::optional<Counter> counter_of(const Measure& measure) const {
    const std::size_t processors = scenario_->sources();
    const double request = per_request({throughput}, processors);
    const double moment = 1 / outcome_->observed_time();
    const auto if_so = [&](bool possible, double rest, double step) {
      return possible ? std::optional(Counter{.rest = rest,
                                              .step = step,
                                              .cluster = congestion_cluster(),
                                              .rare_cluster = burst_cluster(measure.quantity)})
                      : std::nullopt;
    };
    const bool loses = scenario_->can_lose();
    const bool alone = processors == 1 && scenario_->processors.most_outstanding() == 1;
    const bool refuses =
        !alone && (scenario_->network.clocked() || loses || scenario_->memories.retry);
    switch (measure.quantity) {
      case loss_probability:
        return if_so(true, 0, request);
      case combined:
        return if_so(scenario_->can_combine(), 0, request);
      case acceptance:
        return if_so(loses, 1, request);
      case class_acceptance:
        return if_so(loses && outcome_->value_of(measure) > 0, 1,
                     per_request({class_throughput, measure.index}, processors));
      case processor_acceptance:
        return if_so(loses && outcome_->value_of(measure) > 0, 1,
                     per_request({processor_throughput, measure.index}, 1));
      case grant_probability:
        return if_so(refuses, 1, request);
      case stage_refusal:
        return if_so(refuses, 0, request);
      case waiting:
        return if_so(!alone, 0, std::max(service_, transfer_) * request);
      case processor_throughput:
      case module_throughput:
      case class_throughput:
      case visit_rate:
      case class_transactions:
        return Counter{0, moment};
      case module_utilization:
      case module_queue:
        return Counter{0, service_ * moment};
      case link_utilization:
      case link_occupancy:
        return Counter{0, std::max(service_, transfer_) * moment};
      case length_probability:
        return if_so(measure.index == 0 || measure.index - 1 <= waiting_places_, 0,
                     service_ * moment);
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
    const double events = std::abs(outcome_->value_of(measure) - counter.rest) / counter.step;
    return std::max(replications * std::log(2 * replications), events / counter.cluster);
  }

  const Scenario* scenario_;
  const Outcome* outcome_;
  std::size_t waiting_places_;  ///< The most requests that can wait at one server.
  double service_ = 0;          ///< The longest mean service.
  double transfer_ = 0;         ///< The longest mean time for which a packet holds a link.
  double service_in_progress_ = 0;
  double transfer_in_progress_ = 0;
};

}  // namespace

void allow_for_rare_events(const Scenario& scenario, Outcome& outcome) {
  const RareEvents events(scenario, outcome);
  for (auto& [measure, found] : outcome.estimates) {
    if (!found || !found->half_width) {
      continue;
    }
    // A delay is the waiting plus a time that no rare event changes.
    const bool by_waiting = measure.quantity == delay && outcome.find({waiting});
    found->half_width = std::max(*found->half_width,
                                 events.least_half_width(by_waiting ? Measure{waiting} : measure));
  }
}

}  // namespace crosspoint
