#include "scenario/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "scenario/reading/fields.hpp"
#include "scenario/signals.hpp"
#include "support/digraph.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Kind = ProgramState::Kind;

constexpr std::size_t most_states = 256;
constexpr std::uint64_t last_port = 65'535;

std::optional<Time> read_modules(const Fields& fields) {
  const auto one = fields.read("module", whole_numbers(0, last_port));
  auto weights = fields.read(
      "modules", list_of(numbers(0, 1e100), last_port + 1, "a list with a weight per module"));
  if (one && weights) {
    throw fields.complaint("give module or modules, not both");
  }
  if (!weights) {
    return one ? std::optional(Time::of(static_cast<double>(*one))) : std::nullopt;
  }
  const double total = sum_of(*weights);
  if (total == 0) {
    throw fields.complaint("modules needs a weight above 0");
  }
  Time modules{Time::Kind::listed};
  for (const double weight : *weights) {
    modules.values.push_back(static_cast<double>(modules.values.size()));
    modules.probabilities.push_back(weight / total);
  }
  return modules;
}

/// Reads what a reference has besides its time.
void read_requests(const Fields& fields, ProgramState& state) {
  constexpr std::uint64_t most_requests = 64;
  state.module = read_modules(fields);
  state.requests = fields.read("requests", whole_numbers(1, most_requests)).value_or(1);
  const auto lookahead = fields.read("lookahead", numbers(0, 1e15));
  const auto prefetch = fields.read("prefetch", numbers(0, 1e15));
  if (lookahead && prefetch) {
    throw fields.complaint("give lookahead or prefetch, not both");
  }
  state.lead = lookahead.value_or(prefetch.value_or(0));
  state.holds_module = lookahead > 0;
}

Kind kind_of(const Fields& fields) {
  const std::array given{fields.find("compute") != nullptr, fields.find("reference") != nullptr,
                         fields.read("final", flags()).value_or(false),
                         fields.find("wait") != nullptr};
  if (std::ranges::count(given, true) != 1) {
    throw fields.complaint(
        "give one of compute = TIME, reference = TIME, wait = SIGNAL and final = true");
  }
  return static_cast<Kind>(std::ranges::find(given, true) - given.begin());
}

void check_fields_of_kind(const Fields& fields, const ProgramState& state) {
  const auto only_if = [&](bool allowed, const char* field, const std::string& rule) {
    if (!allowed && fields.find(field) != nullptr) {
      throw fields.complaint(rule);
    }
  };
  const bool is_reference = state.kind == Kind::reference;
  for (const char* field : {"module", "modules"}) {
    only_if(is_reference, field, "only a reference has a module");
  }
  for (const char* field : {"requests", "lookahead", "prefetch"}) {
    only_if(is_reference, field, fmt::format("only a reference has {}", field));
  }
  only_if(state.is_timed(), "signal", "only a state that computes or references sends a signal");
  only_if(state.kind == Kind::wait, "initial", "only a state that waits has initial signals");
  only_if(state.kind != Kind::final, "next", "a final state has no next");
  if (state.kind != Kind::final && fields.find("next") == nullptr) {
    throw fields.complaint("it is a dead end; give it a next, or make it final");
  }
}

ProgramState read_state(const Fields& fields, const std::vector<Fields>& all,
                        std::vector<Signal>& signals) {
  ProgramState state{fields.name(), kind_of(fields), Time::of(0)};
  state.time = fields.read("compute", positive_times()).value_or(state.time);
  if (const auto times = fields.read("reference", one_or_each(positive_times(), "module"))) {
    state.time = std::ranges::max(*times, {}, &Time::mean);
    state.times_by_module =
        fields.find("reference")->list() != nullptr ? *times : std::vector<Time>{};
  }
  check_fields_of_kind(fields, state);
  read_requests(fields, state);
  state.signal = read_signal(fields, signals);
  state.next = state.kind == Kind::final ? std::vector<double>(all.size())
                                         : read_branches(fields, all, &Value::number);
  return state;
}

/// An early request overlaps the compute state before it, and so needs one.
void check_leads(const Program& program, const std::vector<Fields>& states) {
  for (std::size_t index = 0; index < states.size(); ++index) {
    const auto computes_before = [index](const ProgramState& state) {
      return state.kind == Kind::compute && state.next[index] > 0;
    };
    if (program.states[index].lead > 0 && std::ranges::none_of(program.states, computes_before)) {
      throw states[index].complaint(
          "no compute state leads to it, so its requests cannot be issued ahead of need");
    }
  }
}

/// With each final state leading back to the start, every state must lie on a cycle through it.
void check_graph(const Program& program, const std::vector<Fields>& states) {
  std::vector<std::vector<double>> branches;
  for (const ProgramState& state : program.states) {
    branches.push_back(state.next);
    branches.back()[program.start] += state.kind == Kind::final ? 1 : 0;
  }
  const auto from_start = reachable(branches, program.start, false);
  const auto to_start = reachable(branches, program.start, true);
  const std::string& start = program.states[program.start].name;
  for (std::size_t index = 0; index < states.size(); ++index) {
    if (!from_start[index]) {
      throw states[index].complaint(fmt::format("it is unreachable from the start, {}", start));
    }
  }
  for (std::size_t index = 0; index < states.size(); ++index) {
    if (!to_start[index]) {
      throw states[index].complaint(
          fmt::format("it is a dead end, with no way to a final state or back to {}", start));
    }
  }
}

Program read_program(const Fields& fields, std::vector<Signal>& signals) {
  Program program{fields.name()};
  program.processors = fields
                           .read("processors", list_of(whole_numbers(0, last_port), last_port + 1,
                                                       "a list of processors, counted from 0"))
                           .value_or(program.processors);
  fields.in_context([&] {
    const auto states =
        fields_of_each(fields.find("states"), "state",
                       {"compute", "reference", "final", "wait", "module", "modules", "requests",
                        "lookahead", "prefetch", "signal", "initial", "next"},
                       most_states);
    program.states =
        mapped(states, [&](const Fields& state) { return read_state(state, states, signals); });
    const Value* start = fields.find("start");
    const auto found =
        std::ranges::find(program.states, start != nullptr ? to_label(*start) : states[0].name(),
                          &ProgramState::name);
    if (found == program.states.end() || found->kind == Kind::final) {
      throw Complaint("start must name a state that is not final");
    }
    program.start = static_cast<std::size_t>(found - program.states.begin());
    check_graph(program, states);
    check_leads(program, states);
  });
  return program;
}

}  // namespace

bool Program::ends() const {
  return std::ranges::count(states, Kind::final, &ProgramState::kind) > 0;
}

std::vector<std::size_t> Programs::assignment(std::size_t processors) const {
  const auto for_the_rest =
      std::ranges::find_if(all, [](const Program& each) { return each.processors.empty(); });
  std::vector<std::size_t> result(processors, static_cast<std::size_t>(for_the_rest - all.begin()));
  for (std::size_t index = 0; index < all.size(); ++index) {
    for (const std::size_t processor : all[index].processors) {
      result.at(processor) = index;
    }
  }
  return result;
}

std::string Programs::label(std::size_t program, std::size_t state) const {
  return (all.size() > 1 ? all[program].name + "." : "") + all[program].states[state].name;
}

Programs thinking_program(const Time& think) {
  return {.all = {{.states = {{"think", Kind::compute, think, std::nullopt, {0, 1}},
                              {"access", Kind::reference, Time::of(0), std::nullopt, {1, 0}}}}}};
}

Programs read_programs(const Value& value) {
  Programs programs{.written = value};
  std::vector<std::size_t> taken;
  for (const Fields& fields :
       fields_of_each(&value, "program", {"states", "start", "processors"}, 256)) {
    const Program& program = programs.all.emplace_back(read_program(fields, programs.signals));
    programs.most_requests = std::max(
        programs.most_requests, std::ranges::max(mapped(program.states, &ProgramState::requests)));
    // The rest counts as one more processor, which only one program can have.
    const auto own =
        program.processors.empty() ? std::vector<std::size_t>{SIZE_MAX} : program.processors;
    taken.insert(taken.end(), own.begin(), own.end());
    std::ranges::sort(taken);
    if (std::ranges::adjacent_find(taken) != taken.end()) {
      throw fields.complaint(
          "a processor runs one program; list in `processors` those that run this one");
    }
  }
  check_signals(programs);
  return programs;
}

}  // namespace crosspoint
