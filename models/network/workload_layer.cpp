// The network sees each processor as a source that pauses between requests and has a limit on those
// outstanding. Its delays give the tasks their throughput, and the pauses are adjusted until the
// network carries just that.
#include "models/network/workload_layer.hpp"

#include <numeric>

#include "models/network/measures.hpp"
#include "models/network/sweeps.hpp"
#include "models/network/trips.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/programs/program_measures.hpp"
#include "models/programs/tasks.hpp"
#include "support/lists.hpp"

namespace crosspoint::network {
namespace {

/// Stands for no pause at all, as a share of a request's delay, so that rates stay finite.
constexpr double shortest_pause = 1e-4;

/// A clocked task goes on in the cycle of a reply, or in the one after a service.
double time_to_restart(const Network& network) {
  return network.service_overlaps_path() ? 1 : 0;
}

/// Processors that a ProgramClass, or else the network, tells apart, and their pause.
struct Group {
  std::vector<std::size_t> processors;
  Relaxed pause;
};

class Layers {
 public:
  explicit Layers(const Scenario& scenario)
      : scenario_(scenario), demand_(scenario), services_(demand_.services) {
    if (scenario.programmed()) {
      classes_ = program_classes(scenario);
      for (const ProgramClass& each : classes_) {
        add_group(each.processors);
      }
    } else {
      std::vector<std::size_t> all(scenario.processors.count);
      std::iota(all.begin(), all.end(), 0);
      const Stations stations(demand_);
      for (const auto& alike :
           grouped(all, [&](auto each) { return stations.processor_classes[each]; })) {
        add_group(alike);
      }
    }
    if (serves_requests_in_turn(scenario)) {
      demand_.outstanding = as_real(scenario.processors.tasks);
    }
  }

  Prediction solve() && {
    // Where the network is saturated, the pauses can creep on without changing much.
    const auto settles = [this](double tolerance) {
      return iterate_to_fixed_point([this] { return pass(); }, {tolerance, 60});
    };
    const bool settled = settles(1e-3) || settles(0.02);
    return settled && !values_.empty() ? Prediction{Prediction::Status::solved, std::move(values_)}
                                       : Prediction{Prediction::Status::not_converged};
  }

 private:
  void add_group(const std::vector<std::size_t>& processors) {
    groups_.push_back({processors, Relaxed(ratio_or(1, demand_.rates[processors.front()]))});
  }

  /// Gives the largest relative distance of an unknown from its target.
  double pass() {
    const Stations stations(demand_);
    State state(demand_, stations);
    if (stations.modules.empty() || !settle(state)) {
      values_.clear();
      return 0;
    }
    values_ = measures_of(state);
    const std::vector<Trip> trips = trips_of(state);
    const std::vector<double> wanted =
        scenario_.programmed() ? run_programs(state, trips) : run_thinking_tasks(state, trips);
    if (passes_of(scenario_) == 1) {
      return 0;
    }
    double change = scenario_.programmed() ? add_holds() : 0;
    for (std::size_t index = 0; index < groups_.size(); ++index) {
      const std::uint32_t kind = stations.processor_classes[groups_[index].processors.front()];
      change =
          std::max(change, aim(groups_[index], *state.rates[kind], wanted[index], trips[kind]));
    }
    return change;
  }

  /// By Little's law, a place for an outstanding request is free for outstanding / rate - delay
  /// between two uses. The pause is scaled as that time must be.
  double aim(Group& group, double carried, double wanted, const Trip& trip) {
    if (carried <= 0 || wanted <= 0) {
      return 0;
    }
    const bool clocked = scenario_.network.clocked();
    const double taken = trip.delay() + time_to_restart(scenario_.network) - (clocked ? 1 : 0);
    const double least = clocked ? 1 : shortest_pause * trip.delay();
    const auto free_at = [&](double rate) {
      return std::max(demand_.outstanding / rate - taken, least / 2);
    };
    const double target = std::max(*group.pause * free_at(wanted) / free_at(carried), least);
    const double distance = group.pause.move_to(target);
    for (const std::size_t processor : group.processors) {
      demand_.rates[processor] = 1 / *group.pause;
      demand_.regularities[processor] =
          clocked && scenario_.programmed() ? 1 / *group.pause : demand_.regularities[processor];
    }
    return std::min(distance, std::abs(wanted / carried - 1));
  }

  /// The requests per time unit that each group would make.
  std::vector<double> run_thinking_tasks(const State& state, const std::vector<Trip>& trips) {
    const bool clocked = scenario_.network.clocked();
    const Moments think = Moments::of(*scenario_.processors.think, clocked);
    const double issuing = clocked ? 1 : 0;
    const Moments service = services_.front();
    std::vector<double> wanted;
    double switching = 0;
    for (const Group& group : groups_) {
      const Trip& trip = trips[state.network.processor_classes[group.processors.front()]];
      const double away = std::max(
          trip.served * (trip.delay() + time_to_restart(scenario_.network) - issuing), 0.0);
      const double variance = std::pow(service.deviation(), 2) +
                              trip.waiting * (trip.waiting + service.square / service.mean);
      const TaskCycle cycle(scenario_, think + Moments::constant(issuing),
                            {away, away * away + variance});
      wanted.push_back(cycle.rate);
      switching += as_real(group.processors.size()) * cycle.rate * cycle.switching;
    }
    using enum Quantity;
    values_[{processor_utilization}] = values_[{throughput}] / values_[{acceptance}] * think.mean;
    if (scenario_.processors.switching() > 0) {
      values_[{switching_share}] = switching / as_real(scenario_.processors.count);
    }
    return wanted;
  }

  std::vector<double> run_programs(const State& state, const std::vector<Trip>& trips) {
    std::vector<Transit> transits;
    for (ProgramClass& group : classes_) {
      transits.push_back(spread_waits(
          state, trips[state.network.processor_classes[group.processors.front()]], group));
    }
    schedules_ = schedules_of(scenario_, classes_, transits);
    add_program_measures();
    std::vector<double> wanted;
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      wanted.push_back(as_real(scenario_.processors.tasks) * classes_[index].requests() /
                       schedules_[index].cycle);
    }
    return wanted;
  }

  /// Gives each module the wait at its own station, and all the same wait on the way there.
  Transit spread_waits(const State& state, const Trip& trip, ProgramClass& group) const {
    const double requests = group.requests();
    double at_modules = 0;
    double service = 0;
    for (std::size_t module = 0; const std::uint32_t kind : state.network.module_classes) {
      const double share = ratio_or(group.demands[module].visits, requests);
      group.waits[module] =
          share > 0 ? state.over_inputs(state.network.modules[kind].station,
                                        [&](std::uint32_t turn) { return state.turns[turn].wait; })
                    : 0;
      at_modules += share * group.waits[module];
      service += share * demand_.services[module++].mean;
    }
    const double kept = std::min(at_modules, trip.waiting);
    for (double& wait : group.waits) {
      wait = trip.waiting - kept + wait * ratio_or(kept, at_modules);
    }
    return {trip.latency - service, time_to_restart(scenario_.network)};
  }

  /// The network was solved with all programs running, so what only it knows is scaled to the
  /// throughput that their rests leave.
  void add_program_measures() {
    using enum Quantity;
    Measurements values = measures_of_programs(scenario_, classes_, schedules_);
    std::erase_if(values, [](const auto& entry) {
      return entry.first.quantity == memory_queue || entry.first.quantity == module_queue;
    });
    const double active = values[{throughput}] / values_[{throughput}];
    for (const auto& [measure, value] : values_) {
      if (measure.quantity == bus_utilization || measure.quantity == link_utilization) {
        values[measure] = value * active;
      } else if (measure.quantity == acceptance) {
        values[measure] = value;
      }
    }
    // An unfair arbiter shifts the waits between processors, and leaves only their mean.
    std::erase_if(values, [this](const auto& entry) {
      return scenario_.can_starve() && info(entry.first.quantity).name.ends_with("_processor_N");
    });
    values_ = std::move(values);
  }

  /// A module that is held for an early request serves that much longer.
  double add_holds() {
    if (!scenario_.processors.programs.hold_modules()) {
      return 0;
    }
    std::vector<double> held(services_.size());
    std::vector<double> requests(held);
    for (std::size_t index = 0; const ProgramClass& group : classes_) {
      const double cycles = group.size() / schedules_[index].cycle;
      for (std::size_t module = 0;
           const double time : by_module(scenario_, group, schedules_[index++].hindrances)) {
        held[module] += cycles * time;
        requests[module] += cycles * group.demands[module].visits;
        ++module;
      }
    }
    holds_.resize(held.size());
    double change = 0;
    for (std::size_t module = 0; module < held.size(); ++module) {
      change = std::max(change, holds_[module].move_to(ratio_or(held[module], requests[module]),
                                                       services_[module].mean));
      demand_.services[module] = services_[module] + Moments::constant(*holds_[module]);
    }
    return change;
  }

  const Scenario& scenario_;
  Demand demand_;
  std::vector<Moments> services_;  ///< Without holds.
  std::vector<Relaxed> holds_;
  ProgramClasses classes_;
  std::vector<Group> groups_;
  std::vector<Schedule> schedules_;
  Measurements values_;
};

}  // namespace

Prediction solve_in_layers(const Scenario& scenario) {
  return Layers(scenario).solve();
}

double passes_of(const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  constexpr double usual = 10;
  return processors.tasks == 1 && processors.programs.are_sequential() ? 1 : usual;
}

}  // namespace crosspoint::network
