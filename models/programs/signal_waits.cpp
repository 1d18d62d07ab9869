// Signals that flow one way are kept without limit, so their takers wait only as long as it takes
// to slow them to the senders' rate. A lock is a queue with the tasks as its finite sources, and a
// server for each initial signal.
#include "models/programs/signal_waits.hpp"

#include "models/numerics/boost_math.hpp"
#include "models/queueing/product_form.hpp"
#include "support/digraph.hpp"

namespace crosspoint {
namespace {

bool takes(const ProgramState& state, std::size_t signal) {
  return state.signal == signal && !state.sends();
}
bool gives(const ProgramState& state, std::size_t signal) {
  return state.signal == signal && state.sends();
}

bool has(const Program& program, decltype(takes)* use, std::size_t signal) {
  return std::ranges::any_of(program.states, [&](const auto& state) { return use(state, signal); });
}

/// Whether the program alternates between taking and giving the signal, on every way through it.
bool alternates(const Program& program, std::size_t signal) {
  std::vector<std::optional<bool>> holds(program.states.size());
  holds[program.start] = false;
  for (std::vector<std::size_t> open{program.start}; !open.empty();) {
    const ProgramState& state = program.states[open.back()];
    const bool before = *holds[open.back()];
    open.pop_back();
    if (before ? takes(state, signal) : gives(state, signal)) {
      return false;
    }
    const bool after = before != (state.signal == signal);
    for (std::size_t next = 0; next < holds.size(); ++next) {
      if (state.next[next] > 0 && !holds[next]) {
        holds[next] = after;
        open.push_back(next);
      } else if (state.next[next] > 0 && *holds[next] != after) {
        return false;
      }
    }
  }
  return true;
}

bool is_lock(const Programs& programs, std::size_t signal) {
  const auto uses = [signal](const Program& program) {
    return has(program, takes, signal) || has(program, gives, signal);
  };
  return std::ranges::count_if(programs.all, uses) == 1 &&
         alternates(*std::ranges::find_if(programs.all, uses), signal);
}

class SignalWaits {
 public:
  SignalWaits(const Scenario& scenario, const ProgramClasses& classes,
              std::vector<Schedule>& schedules, const std::function<void(std::size_t)>& finish)
      : programs_(scenario.processors.programs),
        tasks_(static_cast<double>(scenario.processors.tasks)),
        handover_(scenario.network.clocked() ? 1 : 0),
        classes_(classes),
        schedules_(schedules),
        finish_(finish) {}

  void settle(std::size_t signal) {
    set_wait(signal, 0);
    if (is_lock(programs_, signal)) {
      constexpr int enough_steps = 20;
      double wait = 0;
      for (int step = 0; step < (tasks_ > 1 ? enough_steps : 1); ++step) {
        wait = std::lerp(wait, wait_for_lock(signal, wait), tasks_ > 1 ? 0.5 : 1);
        set_wait(signal, wait);
      }
      return;
    }
    const double sent = rate_of(gives, signal);
    if (rate_of(takes, signal) <= sent) {
      return;
    }
    const auto shortfall = [&](double wait) {
      set_wait(signal, wait);
      return sent - rate_of(takes, signal);
    };
    set_wait(signal, increasing_root(shortfall, 0, takers_of(signal) / sent));
  }

 private:
  const Program& program_of(std::size_t group) const {
    return programs_.all[classes_[group].program];
  }

  double takers_of(std::size_t signal) const {
    double takers = 0;
    for (std::size_t group = 0; group < classes_.size(); ++group) {
      takers += has(program_of(group), takes, signal) ? classes_[group].size() * tasks_ : 0;
    }
    return takers;
  }

  /// The sum of `value(group, state)` over the visits per time unit to the states of this use.
  double sum_over(decltype(takes)* use, std::size_t signal, const auto& value) const {
    double sum = 0;
    for (std::size_t group = 0; group < classes_.size(); ++group) {
      const double cycles = classes_[group].size() * tasks_ / schedules_[group].cycle;
      for (std::size_t index = 0; const ProgramState& state : program_of(group).states) {
        sum +=
            use(state, signal) ? cycles * classes_[group].visits[index] * value(group, index) : 0;
        ++index;
      }
    }
    return sum;
  }

  double rate_of(decltype(takes)* use, std::size_t signal) const {
    return sum_over(use, signal, [](std::size_t, std::size_t) { return 1.0; });
  }

  void set_wait(std::size_t signal, double wait) {
    for (std::size_t group = 0; group < classes_.size(); ++group) {
      for (std::size_t index = 0; const ProgramState& state : program_of(group).states) {
        double& stay = schedules_[group].stays[index++];
        stay = takes(state, signal) ? wait : stay;
      }
      finish_(group);
    }
  }

  /// From getting the lock in a state until the next task has it. A task that has been blocked
  /// keeps the lock while it waits for its processor.
  double time_to_give(std::size_t group, std::size_t from, std::size_t signal) const {
    const Schedule& schedule = schedules_[group];
    Branches branches;
    std::vector<double> times;
    for (const ProgramState& state : program_of(group).states) {
      const double stay = schedule.stays[times.size()];
      const bool blocks = state.kind != ProgramState::Kind::compute && stay > 0;
      times.push_back((takes(state, signal) ? 0 : stay) + (blocks ? schedule.pause : 0));
      branches.push_back(gives(state, signal) ? std::vector<double>(state.next.size())
                                              : state.next);
    }
    return expected_rewards(branches, times)[from] + handover_;
  }

  /// The tasks' waits for their processors depend on the `present` wait for the lock.
  double wait_for_lock(std::size_t signal, double present) const {
    const double rate = rate_of(takes, signal);
    const double held = sum_over(takes, signal,
                                 [&](std::size_t group, std::size_t state) {
                                   return time_to_give(group, state, signal);
                                 }) /
                        rate;
    const double takers = takers_of(signal);
    const double elsewhere = std::max(takers / rate - held - present, 0.0);
    const auto sources = static_cast<std::size_t>(takers);
    const std::size_t servers = programs_.signals[signal].initial;
    const double served = cycle_rate(convolve(
        station(sources, elsewhere, [](std::size_t count) { return count; }),
        station(sources, held, [servers](std::size_t count) { return std::min(count, servers); })));
    return std::max(takers / served - elsewhere - held, 0.0);
  }

  const Programs& programs_;
  double tasks_;
  double handover_;  ///< The time that a signal takes.
  const ProgramClasses& classes_;
  std::vector<Schedule>& schedules_;
  const std::function<void(std::size_t)>& finish_;
};

}  // namespace

bool has_locks_and_pipelines_only(const Programs& programs) {
  Digraph feeds(programs.all.size());
  for (std::size_t signal = 0; signal < programs.signals.size(); ++signal) {
    for (std::size_t from = 0; !is_lock(programs, signal) && from < feeds.size(); ++from) {
      for (std::uint32_t to = 0; has(programs.all[from], gives, signal) && to < feeds.size();
           ++to) {
        if (has(programs.all[to], takes, signal)) {
          feeds[from].push_back(to);
        }
      }
    }
  }
  return find_cycle(feeds).empty();
}

void add_signal_waits(const Scenario& scenario, const ProgramClasses& classes,
                      std::vector<Schedule>& schedules,
                      const std::function<void(std::size_t)>& finish) {
  SignalWaits waits(scenario, classes, schedules, finish);
  const std::size_t signals = scenario.processors.programs.signals.size();
  // Each pass carries a rate one program further on.
  for (std::size_t pass = 0; pass < (signals > 1 ? 4 * signals : 1); ++pass) {
    for (std::size_t signal = 0; signal < signals; ++signal) {
      waits.settle(signal);
    }
  }
}

}  // namespace crosspoint
