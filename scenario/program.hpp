// Programs as Makrucki and Mudge (1982) describe them: semi-Markov processes over named states that
// either compute or reference a module.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenario/time.hpp"
#include "support/value.hpp"

namespace crosspoint {

struct ProgramState {
  enum class Kind { compute, reference, final };

  std::string name;
  Kind kind = Kind::compute;
  Time time;  ///< Of computing, or of the module's service.
  /// The module to reference, as a list of numbers with their probabilities. Without it, the
  /// scenario's traffic pattern decides.
  std::optional<Time> module;
  std::vector<double> next;  ///< The probability of each state of the program.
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

  bool empty() const { return all.empty(); }
  /// The index of each processor's program; all.size() where it has none.
  std::vector<std::size_t> assignment(std::size_t processors) const;
  /// The state's name in measures, which has the program's in front if there are several.
  std::string label(std::size_t program, std::size_t state) const;

  bool operator==(const Programs& other) const { return written == other.written; }
};

/// Throws Complaint, naming the program and state, also for a dead end or an unreachable state.
Programs read_programs(const Value& value);

}  // namespace crosspoint
