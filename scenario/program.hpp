// Programs as Makrucki and Mudge (1982) describe them: semi-Markov processes over named states that
// compute, reference modules, or wait for a signal.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "scenario/time.hpp"
#include "support/value.hpp"

namespace crosspoint {

struct ProgramState {
  enum class Kind { compute, reference, final, wait };

  std::string name;
  Kind kind = Kind::compute;
  /// The time of computing or of a service. If that depends on the module, this is the longest.
  Time time;
  /// The module to reference, as a list of numbers with their probabilities. Without it, the
  /// scenario's traffic pattern decides.
  std::optional<Time> module;
  std::vector<double> next;  ///< The probability of each state of the program.

  std::vector<Time> times_by_module;  ///< Empty if all take `time`.
  std::size_t requests = 1;
  /// How long before the end of the compute state before it the requests are issued.
  double lead = 0;
  /// Whether a module that an early request has won is idle until the request is needed.
  bool holds_module = false;
  /// The signal that it waits for, or else that it sends when it ends.
  std::optional<std::size_t> signal;

  bool is_timed() const { return kind == Kind::compute || kind == Kind::reference; }
  bool sends() const { return signal && kind != Kind::wait; }
  const Time& time_at(std::size_t its_module) const {
    return times_by_module.empty() ? time : times_by_module[its_module];
  }
};

/// A signal is kept until a state takes it, so each is a counting semaphore.
struct Signal {
  std::string name;
  std::size_t initial = 0;  ///< How many there are at the start.
};

struct Program {
  std::string name;
  std::vector<ProgramState> states;
  std::size_t start = 0;
  std::vector<std::size_t> processors;  ///< Empty for all that no other program names.

  bool ends() const;
};

/// The programs of a scenario, and which processor runs which.
struct Programs {
  std::vector<Program> all;
  Value written;
  std::vector<Signal> signals;
  std::size_t most_requests = 1;  ///< The most that any one state issues.

  bool empty() const { return all.empty(); }
  bool has_state(const auto& test) const {
    return std::ranges::any_of(
        all, [&](const Program& program) { return std::ranges::any_of(program.states, test); });
  }
  /// Whether every reference is one request, issued when it is needed, and no state waits.
  bool are_sequential() const {
    return most_requests == 1 && signals.empty() &&
           !has_state([](const ProgramState& state) { return state.lead > 0; });
  }
  bool hold_modules() const { return has_state(std::mem_fn(&ProgramState::holds_module)); }
  /// The index of each processor's program; all.size() where it has none.
  std::vector<std::size_t> assignment(std::size_t processors) const;
  /// The state's name in measures, which has the program's in front if there are several.
  std::string label(std::size_t program, std::size_t state) const;

  bool operator==(const Programs& other) const { return written == other.written; }
};

/// The two states of a task that thinks. Its reference has no time, which its module decides.
Programs thinking_program(const Time& think);

/// Throws Complaint, naming the program and state, also for a dead end, an unreachable state
/// or a signal that never comes.
Programs read_programs(const Value& value);

}  // namespace crosspoint
