#include "models/network/measures.hpp"

#include "models/network/trips.hpp"
#include "models/prediction.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint::network {
namespace {

class Measurer {
 public:
  explicit Measurer(const State& state)
      : state_(state),
        network_(state.network),
        scenario_(state.demand.scenario),
        trips_(trips_of(state)),
        mean_(mean_trip(state, trips_)) {}

  Measurements all() && {
    add_requests();
    add_modules();
    // An unfair arbiter shifts the waits between processors and classes, and leaves only their
    // mean.
    if (!scenario_.can_starve()) {
      add_classes();
      add_processors();
    }
    add_links();
    if (state_.is_saturated()) {
      std::erase_if(values_, [](const auto& entry) {
        return info(entry.first.quantity).in_overload != InOverload::steady;
      });
    }
    return std::move(values_);
  }

 private:
  using enum Quantity;

  void add_requests() {
    values_[{throughput}] = mean_.served;
    values_[{delay}] = mean_.delay();
    if (!scenario_.traffic.has_messages()) {
      values_[{waiting}] = mean_.waiting;
    }
    double issued = 0;
    double running = 0;
    for (std::size_t index = 0; const ProcessorClass& each : network_.processors) {
      const double share = each.members / as_real(scenario_.processors.count);
      const double rate = *state_.rates[index++];
      issued += share * rate;
      // A clocked processor does not think in the cycle in which it issues.
      running += share * (ratio_or(rate, state_.demand.rates[each.example], 1) -
                          (state_.clocked() && !scenario_.load_driven() ? rate : 0));
    }
    values_[{acceptance}] = mean_.served / issued;
    if (state_.demand.stalls()) {
      values_[{processor_utilization}] = running;
    }
  }

  /// The share of time that a member of a station serves, and is not just held up.
  double busy(std::size_t station) const {
    const StationState& own = state_.at[station];
    return own.carried * own.transfer.mean / network_.stations[station].servers;
  }

  void add_modules() {
    double busy_modules = 0;
    for (std::size_t module = 0; const std::uint32_t kind : network_.module_classes) {
      const double packets = kind == unused ? 0 : served_by(network_.modules[kind]);
      const double share = packets * state_.demand.services[module].mean;
      busy_modules += share;
      if (scenario_.observe.modules) {
        values_[{module_throughput, module}] = packets;
        values_[{module_utilization, module}] = share;
      }
      ++module;
    }
    add_bandwidth(scenario_, busy_modules, values_);
    if (network_.bus != unused) {
      values_[{bus_utilization}] = busy(network_.bus);
    }
  }

  /// In packets. A circuit can still lose the contest for a bus after it has won its module.
  double served_by(const ModuleClass& module) const {
    const Station& station = network_.stations[module.station];
    const double served = state_.at[module.station].carried;
    if (scenario_.network.packets()) {
      return served;
    }
    return served * scenario_.traffic.packets.mean() *
           (station.turns_out.empty() ? 1 : state_.turns[station.turns_out.front()].passed);
  }

  /// Cobham's (1954) formula shares out each station's wait. It says nothing of who is lost.
  void add_classes() {
    const std::vector<double>& shares = scenario_.traffic.classes;
    if (shares.size() == 1 || scenario_.can_lose() || state_.is_saturated()) {
      return;
    }
    double higher = 0;
    for (std::size_t number = 1; number <= shares.size(); ++number) {
      const double share = shares[number - 1];
      std::vector<double> factors;
      for (const StationState& station : state_.at) {
        const double load = std::min(station.utilization, 1 - 1e-9);
        factors.push_back((1 - load) / ((1 - load * higher) * (1 - load * (higher + share))));
      }
      values_[{class_throughput, number}] = share * mean_.served;
      values_[{class_delay, number}] = mean_trip(state_, trips_of(state_, factors)).delay();
      higher += share;
    }
  }

  void add_processors() {
    for (std::size_t number = 0;
         scenario_.observe.processors && number < scenario_.processors.count; ++number) {
      const std::uint32_t kind = network_.processor_classes[number];
      const double completed = *state_.rates[kind] * trips_[kind].completed();
      values_[{processor_throughput, number}] = completed;
      if (completed > 0) {
        values_[{processor_acceptance, number}] = trips_[kind].completed();
        values_[{processor_delay, number}] = trips_[kind].delay();
      }
    }
  }

  /// Only where nothing is refused for good does a link carry what its first station does.
  void add_links() {
    const Network& network = scenario_.network;
    if (!scenario_.observe.links || !network.buffered() ||
        network.switch_kind->refusal == Refusal::returns_to_sender) {
      return;
    }
    const auto wiring = scenario_.wiring(Direction::requests);
    const Graph& graph = wiring->graph;
    const double time =
        scenario_.mean_flits(Direction::requests) * as_real(network.transfer_cycles());
    for (std::size_t link = graph.sources(); link < graph.links().size(); ++link) {
      const std::size_t stage = graph.stage_of(graph.links()[link].from);
      const std::uint32_t station = network_.link_stations[link];
      values_[{link_utilization, stage, link - graph.first_link(stage)}] =
          station == unused ? 0 : time * state_.at[station].carried;
    }
  }

  const State& state_;
  const Stations& network_;
  const Scenario& scenario_;
  std::vector<Trip> trips_;
  Trip mean_;
  Measurements values_;
};

}  // namespace

Measurements measures_of(const State& state) {
  return Measurer(state).all();
}

}  // namespace crosspoint::network
