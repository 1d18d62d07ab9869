#include "scenario/signals.hpp"

#include <fmt/format.h>

#include "support/digraph.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// Marks the signals that the program can send if it gets those that are marked. Says whether there
/// was a new one.
bool mark_signals_within_reach(const Program& program, std::vector<bool>& can_come) {
  const auto branches = mapped(program.states, [&](const ProgramState& state) {
    const bool is_stuck = state.kind == ProgramState::Kind::wait && !can_come[*state.signal];
    return is_stuck ? std::vector<double>(state.next.size()) : state.next;
  });
  const std::vector<bool> reached = reachable(branches, program.start, false);
  bool grew = false;
  for (std::size_t index = 0; const ProgramState& state : program.states) {
    if (reached[index++] && state.sends() && !can_come[*state.signal]) {
      can_come[*state.signal] = grew = true;
    }
  }
  return grew;
}

std::vector<bool> signals_that_can_come(const Programs& programs) {
  auto can_come = mapped(programs.signals, [](const Signal& each) { return each.initial > 0; });
  for (bool grew = true; grew;) {
    grew = false;
    for (const Program& program : programs.all) {
      grew = mark_signals_within_reach(program, can_come) || grew;
    }
  }
  return can_come;
}

/// What is wrong with the signal of a state, if anything.
std::optional<std::string> fault_of_signal(const Programs& programs, const ProgramState& state) {
  const std::string& name = programs.signals[*state.signal].name;
  const bool has_partner = programs.has_state([&](const ProgramState& other) {
    return other.signal == state.signal && other.sends() != state.sends();
  });
  if (has_partner) {
    return std::nullopt;
  }
  return state.sends() ? fmt::format("it sends the signal {}, for which no state waits", name)
                       : fmt::format("it waits for the signal {}, which no state sends", name);
}

void check_each_signal(const Programs& programs, const auto& fault_of) {
  for (const Program& program : programs.all) {
    for (const ProgramState& state : program.states) {
      if (const auto fault = state.signal ? fault_of(state) : std::nullopt) {
        throw Complaint(fmt::format("program {}: state {}: {}", program.name, state.name, *fault));
      }
    }
  }
}

}  // namespace

std::optional<std::size_t> read_signal(const Fields& state, std::vector<Signal>& signals) {
  const auto names = texts("the name of a signal");
  const auto name = state.read(state.find("wait") != nullptr ? "wait" : "signal", names);
  if (!name) {
    return std::nullopt;
  }
  const auto place =
      static_cast<std::size_t>(std::ranges::find(signals, *name, &Signal::name) - signals.begin());
  if (place == signals.size()) {
    signals.push_back({*name});
  }
  if (const auto initial = state.read("initial", whole_numbers(1, 1'000'000))) {
    if (signals[place].initial > 0 && signals[place].initial != *initial) {
      throw state.complaint(fmt::format("another state gives the signal {} an initial of {}", *name,
                                        signals[place].initial));
    }
    signals[place].initial = *initial;
  }
  return place;
}

void check_signals(const Programs& programs) {
  check_each_signal(programs,
                    [&](const ProgramState& state) { return fault_of_signal(programs, state); });
  const std::vector<bool> can_come = signals_that_can_come(programs);
  check_each_signal(programs, [&](const ProgramState& state) -> std::optional<std::string> {
    if (state.sends() || can_come[*state.signal]) {
      return std::nullopt;
    }
    return fmt::format(
        "it would wait for ever, since every state that sends the signal {} comes after a wait "
        "that cannot end; send a signal first, or give one an initial",
        programs.signals[*state.signal].name);
  });
}

}  // namespace crosspoint
