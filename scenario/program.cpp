#include "scenario/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "scenario/reading/fields.hpp"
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
  const double total = std::accumulate(weights->begin(), weights->end(), 0.0);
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

ProgramState read_state(const Fields& fields, const std::vector<Fields>& all) {
  const auto compute = fields.read("compute", positive_times());
  const auto reference = fields.read("reference", positive_times());
  const bool is_final = fields.read("final", flags()).value_or(false);
  if ((compute ? 1 : 0) + (reference ? 1 : 0) + (is_final ? 1 : 0) != 1) {
    throw fields.complaint("give one of compute = TIME, reference = TIME and final = true");
  }
  const auto modules = read_modules(fields);
  if (modules && !reference) {
    throw fields.complaint("only a reference has a module");
  }
  if (is_final == (fields.find("next") != nullptr)) {
    throw fields.complaint(is_final ? "a final state has no next"
                                    : "it is a dead end; give it a next, or make it final");
  }
  if (is_final) {
    return {fields.name(), Kind::final, Time::of(0), std::nullopt, std::vector<double>(all.size())};
  }
  return {fields.name(), compute ? Kind::compute : Kind::reference, compute ? *compute : *reference,
          modules, read_branches(fields, all, &Value::number)};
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

Program read_program(const Fields& fields) {
  Program program{fields.name()};
  program.processors = fields
                           .read("processors", list_of(whole_numbers(0, last_port), last_port + 1,
                                                       "a list of processors, counted from 0"))
                           .value_or(program.processors);
  fields.in_context([&] {
    const auto states =
        fields_of_each(fields.find("states"), "state",
                       {"compute", "reference", "final", "module", "modules", "next"}, most_states);
    program.states = mapped(states, [&](const Fields& state) { return read_state(state, states); });
    const Value* start = fields.find("start");
    const auto found =
        std::ranges::find(program.states, start != nullptr ? to_label(*start) : states[0].name(),
                          &ProgramState::name);
    if (found == program.states.end() || found->kind == Kind::final) {
      throw Complaint("start must name a state that is not final");
    }
    program.start = static_cast<std::size_t>(found - program.states.begin());
    check_graph(program, states);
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

Programs read_programs(const Value& value) {
  Programs programs{.written = value};
  std::vector<std::size_t> taken;
  for (const Fields& fields :
       fields_of_each(&value, "program", {"states", "start", "processors"}, 256)) {
    const Program& program = programs.all.emplace_back(read_program(fields));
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
  return programs;
}

}  // namespace crosspoint
