#include "sim/workload/program_runner.hpp"

namespace crosspoint {

using Kind = ProgramState::Kind;

ProgramRunner::ProgramRunner(const Scenario& scenario, const RandomStream& stream)
    : programs_(&scenario.processors.programs),
      clocked_(scenario.network.clocked()),
      sampler_(stream),
      totals_(scenario) {
  for (const std::size_t program : programs_->assignment(scenario.processors.count)) {
    threads_.push_back({program});
    ending_threads_ += programs_->all[program].ends() ? 1 : 0;
  }
}

ProgramRunner::Action ProgramRunner::next(std::size_t processor, double now) {
  Thread& thread = threads_[processor];
  const Program& program = programs_->all[thread.program];
  if (!thread.resting) {
    const std::size_t entry = totals_.first_state[thread.program] + thread.state;
    ++totals_.visits[entry];
    totals_.time_in_state[entry] += now - thread.since;
    thread.state = sampler_.pick(program.states[thread.state].next);
  } else if (is_called(processor) && now >= round_start_) {
    thread = {thread.program, program.start, now, round_, false};
  } else {
    return {Kind::final};
  }
  thread.since = now;
  const ProgramState& state = program.states[thread.state];
  if (state.kind == Kind::final) {
    finish(processor, now);
    return {Kind::final};
  }
  const double time = clocked_ ? state.time.draw(sampler_.uniform()) : sampler_.draw(state.time);
  return {state.kind, time,
          state.module ? std::optional(static_cast<std::uint32_t>(sampler_.draw(*state.module)))
                       : std::nullopt};
}

void ProgramRunner::finish(std::size_t processor, double now) {
  Thread& thread = threads_[processor];
  thread.resting = true;
  ++totals_.visits[totals_.first_state[thread.program] + thread.state];
  ++totals_.endings[processor];
  totals_.time_to_end[processor] += now - round_start_;
  if (++resting_threads_ == ending_threads_) {
    ++totals_.rounds;
    totals_.time_of_rounds += now - round_start_;
    resting_threads_ = 0;
    ++round_;
    // Some clocked processors have had their turn in this cycle, so all begin in the next.
    round_start_ = clocked_ ? now + 1 : now;
  }
}

}  // namespace crosspoint
