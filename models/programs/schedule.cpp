#include "models/programs/schedule.hpp"

#include <numeric>

#include "models/programs/references.hpp"
#include "models/programs/signal_waits.hpp"
#include "models/programs/tasks.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Kind = ProgramState::Kind;

/// The share of all requests that are issued with at least this lookahead, and so lose nothing by
/// it.
double share_with_lead(const Scenario& scenario, const ProgramClasses& classes, double lead) {
  if (scenario.network.on_buses() && !scenario.network.packets()) {
    return 0;  // A bus that is held idle is missed by the requests for all other modules.
  }
  double early = 0;
  double all = 0;
  for (const ProgramClass& group : classes) {
    const double cycles = group.size() / group.cycle();
    all += cycles * group.requests();
    for (std::size_t index = 0;
         const ProgramState& state : scenario.processors.programs.all[group.program].states) {
      const double requests = group.visits[index++] * static_cast<double>(state.requests);
      early += state.holds_module && state.lead >= lead ? cycles * requests : 0;
    }
  }
  return early / all;
}

class Scheduler {
 public:
  Scheduler(const Scenario& scenario, const ProgramClasses& classes, const ProgramClass& group)
      : scenario_(&scenario),
        classes_(&classes),
        group_(&group),
        states_(&scenario.processors.programs.all[group.program].states),
        clocked_(scenario.network.clocked()),
        spreads_(states_->size()) {}

  /// All but the cycle, and with no wait for a signal.
  Schedule stays(Transit transit) {
    Schedule schedule;
    for (const ProgramState& state : *states_) {
      const Moments own = group_->service_of(state, clocked_);
      schedule.stays.push_back(state.kind == Kind::compute ? own.mean : 0);
      schedule.variances.push_back(own.square - own.mean * own.mean);
    }
    schedule.unhindered = schedule.stays;
    schedule.holds = schedule.hindrances = std::vector<double>(states_->size());
    for (std::size_t index = 0; index < states_->size(); ++index) {
      if ((*states_)[index].kind == Kind::reference) {
        add_reference(index, transit, schedule);
      }
    }
    return schedule;
  }

  /// A task holds its processor from one state that blocks it to the next.
  void finish(Schedule& schedule) const {
    const std::vector<double>& visits = group_->visits;
    schedule.cycle = std::inner_product(visits.begin(), visits.end(), schedule.stays.begin(), 0.0);
    double blocks = 0;
    double issuing = 0;
    Moments away;
    for (std::size_t index = 0; const ProgramState& state : *states_) {
      if (state.kind != Kind::compute && schedule.stays[index] > 0) {
        const double own = std::min(clocked_ && state.kind == Kind::reference && state.lead == 0
                                        ? static_cast<double>(state.requests)
                                        : 0,
                                    schedule.stays[index]);
        const double time = schedule.stays[index] - own;
        blocks += visits[index];
        issuing += visits[index] * own;
        away.mix(visits[index], {time, time * time + spreads_[index]});
      }
      ++index;
    }
    if (scenario_->processors.tasks == 1) {
      return;
    }
    const auto tasks = static_cast<double>(scenario_->processors.tasks);
    if (blocks == 0) {
      schedule.cycle *= tasks;
      return;
    }
    const double run = group_->computing / blocks;
    const TaskCycle cycle(
        *scenario_,
        Moments{run, run * run * (1 + variation_of_runs())} + Moments::constant(issuing / blocks),
        {away.mean / blocks, away.square / blocks});
    schedule.pause = std::max(tasks / cycle.rate - schedule.cycle / blocks, 0.0);
    schedule.cycle = tasks * blocks / cycle.rate;
    schedule.switching = blocks * cycle.switching;
  }

 private:
  /// The requests are early by the lead or by the whole compute state before them, whichever is
  /// less. Each way into the state has its own.
  void add_reference(std::size_t index, Transit transit, Schedule& schedule) {
    const ProgramState& state = (*states_)[index];
    const double wait = group_->wait_in(state);
    const double requests =
        group_->visits[index] * static_cast<double>(state.requests) / group_->requests();
    const double peers =
        state.holds_module ? share_with_lead(*scenario_, *classes_, state.lead) : 0;
    const auto add = [&](double share, double time) {
      const Lead lead{time, peers};
      const Reference visit(*scenario_, *group_, state, transit, wait, lead);
      schedule.stays[index] += share * visit.stay;
      schedule.unhindered[index] +=
          share * Reference(*scenario_, *group_, state, transit, 0, lead).stay;
      schedule.holds[index] += share * visit.hold;
      schedule.hindrances[index] += share * visit.hold * (1 - peers);
      schedule.delay += share * requests * visit.delay;
      schedule.waiting += share * requests * visit.waiting;
      spreads_[index] += share * visit.variance;
    };
    double early = 0;
    for (std::size_t from = 0; state.lead > 0 && from < states_->size(); ++from) {
      const ProgramState& before = (*states_)[from];
      if (before.kind == Kind::compute && before.next[index] > 0) {
        const double share = group_->visits[from] * before.next[index] / group_->visits[index];
        for (const auto& [probability, computing] : cases_of(before.time)) {
          add(share * probability, mean_lead(state.lead, computing));
        }
        early += share;
      }
    }
    add(std::max(1 - early, 0.0), 0);
  }

  /// A list can have values on both sides of a lead, so each counts on its own.
  std::vector<std::pair<double, Moments>> cases_of(const Time& time) const {
    if (time.kind != Time::Kind::listed) {
      return {{1, Moments::of(time, clocked_)}};
    }
    std::vector<std::pair<double, Moments>> cases;
    for (const double value : time.values) {
      cases.emplace_back(time.probabilities[cases.size()], Moments::constant(value));
    }
    return cases;
  }

  /// The mean of the lesser of the two, between that for a constant and for an exponential time.
  static double mean_lead(double lead, Moments computing) {
    if (computing.mean == 0) {
      return 0;
    }
    return std::lerp(std::min(lead, computing.mean),
                     -computing.mean * std::expm1(-lead / computing.mean),
                     std::min(computing.variation(), 1.0));
  }

  /// The squared coefficient of variation of the computing between two other states. With m(i) the
  /// mean that is left on entering state i, its square grows there by
  /// t(i)^2 + 2 t(i) (m(i) - t(i)).
  double variation_of_runs() const {
    Branches branches;
    std::vector<Moments> times;
    for (const ProgramState& state : *states_) {
      const bool computes = state.kind == Kind::compute;
      branches.push_back(computes ? state.next : std::vector<double>(states_->size()));
      times.push_back(computes ? Moments::of(state.time, clocked_) : Moments{});
    }
    const auto left = expected_rewards(branches, mapped(times, &Moments::mean));
    Moments all;
    double runs = 0;
    for (std::size_t index = 0; index < times.size(); ++index) {
      const auto [mean, square] = times[index];
      all.mix(group_->visits[index], {mean, square + 2 * mean * (left[index] - mean)});
      runs += (*states_)[index].kind == Kind::compute ? 0 : group_->visits[index];
    }
    return Moments{all.mean / runs, all.square / runs}.variation();
  }

  const Scenario* scenario_;
  const ProgramClasses* classes_;
  const ProgramClass* group_;
  const std::vector<ProgramState>* states_;
  bool clocked_;
  std::vector<double> spreads_;  ///< The variance of each reference's stay, its waits included.
};

}  // namespace

std::vector<Schedule> schedules_of(const Scenario& scenario, const ProgramClasses& classes,
                                   const std::vector<Transit>& transits) {
  std::vector<Scheduler> schedulers;
  std::vector<Schedule> schedules;
  const auto finish = [&](std::size_t index) { schedulers[index].finish(schedules[index]); };
  for (std::size_t index = 0; index < classes.size(); ++index) {
    schedules.push_back(
        schedulers.emplace_back(scenario, classes, classes[index]).stays(transits[index]));
    finish(index);
  }
  add_signal_waits(scenario, classes, schedules, finish);
  return schedules;
}

std::vector<double> by_module(const Scenario& scenario, const ProgramClass& group,
                              const std::vector<double>& times) {
  std::vector<double> sums(group.demands.size());
  for (std::size_t index = 0; index < times.size(); ++index) {
    const ProgramState& state = scenario.processors.programs.all[group.program].states[index];
    if (times[index] > 0) {
      const double time = group.visits[index] * static_cast<double>(state.requests) * times[index];
      std::ranges::transform(sums, group.shares_of(state), sums.begin(),
                             [time](double sum, double share) { return sum + share * time; });
    }
  }
  return sums;
}

bool serves_requests_in_turn(const Scenario& scenario) {
  const Network& network = scenario.network;
  return (network.clocked() && !network.packets()) || network.asynchronous_circuits();
}

}  // namespace crosspoint
