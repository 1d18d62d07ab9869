#include "sim/workload/program_runner.hpp"

#include <fmt/format.h>

#include "sim/deadlock.hpp"

namespace crosspoint {

using Kind = ProgramState::Kind;

ProgramRunner::ProgramRunner(const Scenario& scenario, const RandomStream& stream)
    : thinking_(scenario.programmed() ? Programs{} : thinking_program(*scenario.processors.think)),
      programs_(scenario.programmed() ? &scenario.processors.programs : &thinking_),
      processors_(&scenario.processors),
      clocked_(scenario.network.clocked()),
      looks_ahead_(programs_->has_state([](const ProgramState& state) { return state.lead > 0; })),
      changes_cost_(processors_->switching() > 0),
      always_draws_(processors_->tasks == 1 && programs_->are_sequential()),
      sampler_(stream),
      signals_(programs_->signals),
      totals_(scenario, *programs_) {
  for (const std::size_t program : programs_->assignment(processors_->count)) {
    Core& core = cores_.emplace_back(Core{.last = static_cast<TaskId>(tasks_.size())});
    while (core.ready.size() < processors_->tasks) {
      core.ready.push(static_cast<TaskId>(tasks_.size()));
      tasks_.push_back({static_cast<std::uint32_t>(cores_.size() - 1),
                        static_cast<std::uint32_t>(program),
                        programs_->all[program].states.data()});
    }
    ending_cores_ += programs_->all[program].ends() ? 1 : 0;
  }
}

ProgramRunner::Action ProgramRunner::next(std::size_t processor, double now) {
  Core& core = cores_[processor];
  const double round = totals_.rounds;
  while (core.running != no_task || !core.ready.empty()) {
    if (core.running == no_task) {
      core.running = core.ready.pop();
      if (std::exchange(core.last, core.running) != core.running && changes_cost_) {
        const double time = draw(processors_->switch_time);
        totals_.switching += time;
        return {.time = time, .kind = Action::Kind::change_task};
      }
    }
    if (const Action action = run(core.running, now); action.kind != Action::Kind::idle) {
      return action;
    }
    if (totals_.rounds != round) {
      return {};  // It has been called with all the others, and so gets no head start.
    }
  }
  core.is_idle = true;
  return {};
}

/// Takes one step. The action is `idle` if that has given the processor nothing to do yet.
ProgramRunner::Action ProgramRunner::run(TaskId id, double now) {
  Task& task = tasks_[id];
  if (task.phase == Phase::issuing) {
    return request(id, Action::Kind::request);
  }
  if (task.phase == Phase::before_lead) {
    open_reference(task, now + task.lead);
    task.phase = Phase::in_lead;
  }
  if (task.phase == Phase::in_lead && now < task.needed) {
    if (task.unissued > 0) {
      return request(id, Action::Kind::request_while_computing);
    }
    task.phase = Phase::computing;
    return {.time = task.needed - now, .kind = Action::Kind::compute};
  }
  leave_state(task, now);
  return enter_state(id, now);
}

std::size_t ProgramRunner::choose_next(const ProgramState& state) {
  const auto sure = always_draws_ ? state.next.end() : std::ranges::find(state.next, 1.0);
  return sure != state.next.end() ? static_cast<std::size_t>(sure - state.next.begin())
                                  : sampler_.pick(state.next);
}

void ProgramRunner::leave_state(Task& task, double now) {
  const bool has_waited = task.phase == Phase::done || task.phase == Phase::called;
  const double ended = has_waited ? task.ended : now;
  if (ended < now) {
    totals_.add_pause(task.program, task.processor, now - ended);
  }
  if (task.phase == Phase::called) {
    task.state = programs_->all[task.program].start;
    return;
  }
  const ProgramState& state = state_of(task);
  totals_.add_visit({task.program, task.state, task.processor}, ended - task.since,
                    state.kind == Kind::compute);
  if (state.sends()) {
    clocked_ ? sent_.push_back(*state.signal) : send(*state.signal, now);
  }
  task.state = task.upcoming ? *task.upcoming : choose_next(state);
  task.upcoming.reset();
}

ProgramRunner::Action ProgramRunner::enter_state(TaskId id, double now) {
  Task& task = tasks_[id];
  const ProgramState& state = state_of(task);
  const bool was_early = std::exchange(task.lead, 0) > 0;
  task.since = task.ended = now;
  task.phase = Phase::done;
  switch (state.kind) {
    case Kind::compute:
      return compute(id);
    case Kind::reference:
      if (!was_early) {
        open_reference(task, -HUGE_VAL);
      }
      if (task.unissued > 0) {
        task.phase = Phase::issuing;
        return request(id, Action::Kind::request);
      }
      if (task.unanswered > 0) {
        block(task);
      }
      break;
    case Kind::wait:
      if (!signals_.take(*state.signal, id)) {
        block(task);
      }
      break;
    case Kind::final:
      finish(id, now);
      break;
  }
  return {};
}

ProgramRunner::Action ProgramRunner::compute(TaskId id) {
  Task& task = tasks_[id];
  const ProgramState& state = state_of(task);
  double time = draw(state.time);
  // Starting part-way keeps processors with a regular think time from running in step.
  if (!thinking_.empty() && !std::exchange(cores_[task.processor].has_computed, true) &&
      state.time.kind != Time::Kind::exponential) {
    time = clocked_ ? std::round(time * sampler_.uniform()) : time * sampler_.uniform();
  }
  if (looks_ahead_) {
    task.upcoming = choose_next(state);
    task.lead = std::min(reference_of(task).lead, time);
  }
  task.phase = task.lead > 0 ? Phase::before_lead : Phase::computing;
  return {.time = time - task.lead, .kind = Action::Kind::compute};
}

void ProgramRunner::open_reference(Task& task, double needed) {
  const ProgramState& state = reference_of(task);
  task.unissued = task.unanswered = state.requests;
  task.holds_module = state.holds_module;
  task.needed = needed;
  task.late = 0;
  task.slack = HUGE_VAL;
}

ProgramRunner::Action ProgramRunner::request(TaskId id, Action::Kind kind) {
  Task& task = tasks_[id];
  const ProgramState& state = reference_of(task);
  if (--task.unissued == 0 && task.phase == Phase::issuing) {
    block(task);
  }
  const double service = state.times_by_module.empty() ? draw(state.time) : 0;
  const auto module =
      state.module ? static_cast<std::uint32_t>(sampler_.draw(*state.module)) : Action::any_module;
  constexpr TaskId all_bits = (1U << 24U) - 1;
  return {service, module, kind, id & all_bits};
}

double ProgramRunner::service_of(const Action& request, std::uint32_t module) {
  const ProgramState& state = reference_of(tasks_[request.task]);
  return state.times_by_module.empty() ? request.time : draw(state.times_by_module[module]);
}

double ProgramRunner::begin_service(TaskId task, double now) {
  const double held = time_until_needed(task, now);
  if (Task& own = tasks_[task]; own.holds_module) {
    own.late = std::max(own.late, now - own.needed);
    totals_.wasted += held;
  }
  return held;
}

// The task has waited for as long as its last answer could have come sooner, but not for the part
// of that which an early issue has hidden.
void ProgramRunner::answer(TaskId task, double now, double waited) {
  Task& own = tasks_[task];
  own.slack = std::min(own.slack + (now - std::exchange(own.last_answer, now)), waited);
  own.late = own.holds_module ? own.late : now - own.needed;
  if (--own.unanswered > 0) {
    return;
  }
  totals_.waiting[own.program] += std::min(own.slack, std::max(own.late, 0.0));
  if (own.phase == Phase::blocked) {
    own.phase = Phase::done;
    wake(task, now);
  }
}

void ProgramRunner::block(Task& task) {
  task.phase = Phase::blocked;
  cores_[task.processor].running = no_task;
}

void ProgramRunner::wake(TaskId id, double now) {
  if (clocked_) {
    woken_.push(id);
  } else {
    make_ready(id, now);
  }
}

void ProgramRunner::make_ready(TaskId id, double now) {
  tasks_[id].ended = now;
  Core& core = cores_[tasks_[id].processor];
  core.ready.push(id);
  if (std::exchange(core.is_idle, false) && !clocked_) {
    called_.push(tasks_[id].processor);
  }
}

void ProgramRunner::send(std::size_t signal, double now) {
  if (const auto taker = signals_.send(signal)) {
    tasks_[*taker].phase = Phase::done;
    make_ready(*taker, now);
  }
}

void ProgramRunner::begin_cycle(double now) {
  while (!woken_.empty()) {
    make_ready(woken_.pop(), now);
  }
  std::ranges::for_each(sent_, [&](std::size_t signal) { send(signal, now); });
  sent_.clear();
}

void ProgramRunner::finish(TaskId id, double now) {
  Task& task = tasks_[id];
  Core& core = cores_[task.processor];
  task.phase = Phase::resting;
  core.running = no_task;
  totals_.add_visit({task.program, task.state, task.processor}, 0, false);
  if (++core.resting < processors_->tasks) {
    return;
  }
  core.resting = 0;
  for (std::size_t own = 0; own < processors_->tasks; ++own) {
    const Task& sibling = tasks_[task.processor * processors_->tasks + own];
    totals_.add_rest(task.program, task.processor, now - sibling.since);
  }
  totals_.add_ending(task.processor, now - round_start_);
  if (++resting_cores_ == ending_cores_) {
    totals_.add_round(now - round_start_);
    core.is_idle = true;
    begin_round(now);
  }
}

void ProgramRunner::begin_round(double now) {
  resting_cores_ = 0;
  round_start_ = clocked_ ? now + 1 : now;
  if (ending_cores_ == cores_.size()) {
    signals_.reset();
    sent_.clear();
  }
  for (TaskId id = 0; id < tasks_.size(); ++id) {
    if (tasks_[id].phase == Phase::resting) {
      tasks_[id].phase = Phase::called;
      tasks_[id].since = round_start_;
      wake(id, now);
    }
  }
}

// A task can wait for its processor for ever, and must count all the same.
ProgramTotals ProgramRunner::totals(double now) const {
  ProgramTotals all = totals_;
  for (std::size_t id = 0; processors_->tasks > 1 && id < tasks_.size(); ++id) {
    const Task& task = tasks_[id];
    const double open = std::max(now - task.since, 0.0);
    if (task.phase != Phase::resting) {
      all.add_pause(task.program, task.processor, open);
    } else if (cores_[task.processor].resting > 0) {
      all.add_rest(task.program, task.processor, open);
    }
  }
  return all;
}

// A signal can still come if a program sends it of which some task can go on. A resting task can if
// all others that have a final state can.
void ProgramRunner::check_progress() const {
  if (programs_->signals.empty()) {
    return;
  }
  std::vector<bool> can_come(programs_->signals.size());
  std::ranges::for_each(sent_, [&](std::size_t signal) { can_come[signal] = true; });
  const auto is_stuck = [&](const Task& task) {
    return task.phase == Phase::blocked && state_of(task).kind == Kind::wait &&
           !can_come[*state_of(task).signal];
  };
  for (std::vector<bool> before; before != can_come;) {
    before = can_come;
    const bool round_can_end = std::ranges::none_of(tasks_, [&](const Task& task) {
      return is_stuck(task) && programs_->all[task.program].ends();
    });
    std::vector<bool> goes_on(programs_->all.size());
    for (const Task& task : tasks_) {
      if (task.phase == Phase::resting ? round_can_end : !is_stuck(task)) {
        goes_on[task.program] = true;
      }
    }
    for (std::size_t index = 0; index < goes_on.size(); ++index) {
      for (const ProgramState& state : programs_->all[index].states) {
        if (goes_on[index] && state.sends()) {
          can_come[*state.signal] = true;
        }
      }
    }
  }
  if (const auto stuck = std::ranges::find_if(tasks_, is_stuck); stuck != tasks_.end()) {
    throw Deadlock(fmt::format(
        "the programs deadlocked: processor {} waits in state {} for the signal {}, and every task "
        "that could send it has ended or waits too",
        stuck->processor, programs_->label(stuck->program, stuck->state),
        programs_->signals[*state_of(*stuck).signal].name));
  }
}

}  // namespace crosspoint
