#include "models/programs/program_class.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "scenario/traffic/patterns.hpp"

namespace crosspoint {
namespace {

using Kind = ProgramState::Kind;
using Members = std::map<std::pair<std::size_t, TrafficMatrix::Profile>, std::vector<std::size_t>>;

Members members_of(const Scenario& scenario, const TrafficMatrix& matrix) {
  const auto programs = scenario.processors.programs.assignment(scenario.processors.count);
  Members members;
  for (std::size_t processor = 0; processor < programs.size(); ++processor) {
    members[{programs[processor], matrix.profile(processor)}].push_back(processor);
  }
  return members;
}

void add_references(Demand& demand, double visits, const Time& service, bool clocked) {
  demand.visits += visits;
  demand.work += visits * service.mean();
  demand.squared_work += visits * service.second_moment(clocked);
}

/// Finds the visits to the program's states in one cycle, and from them the demands.
void follow(const Program& program, bool clocked, ProgramClass& group) {
  for (const ProgramState& state : program.states) {
    group.branches.push_back(state.kind == Kind::final ? std::vector<double>(program.states.size())
                                                       : state.next);
  }
  if (!program.ends()) {
    group.branches = ending_at(group.branches, program.start);
  }
  group.visits = expected_visits(group.branches, program.start);
  for (std::size_t index = 0; index < program.states.size(); ++index) {
    const ProgramState& state = program.states[index];
    group.computing += state.kind == Kind::compute ? group.visits[index] * state.time.mean() : 0;
    const auto shares = group.shares_of(state);
    for (std::size_t module = 0; module < shares.size(); ++module) {
      add_references(group.demands[module],
                     group.visits[index] * static_cast<double>(state.requests) * shares[module],
                     state.time_at(module), clocked);
    }
  }
}

}  // namespace

double ProgramClass::cycle() const {
  double time = computing;
  for (std::size_t module = 0; module < demands.size(); ++module) {
    time += stay(module);
  }
  return time;
}

std::vector<double> ProgramClass::shares_of(const ProgramState& state) const {
  if (state.kind != Kind::reference) {
    return {};
  }
  if (!state.module) {
    return pattern;
  }
  std::vector<double> shares(pattern.size());
  const Time& modules = *state.module;
  for (std::size_t index = 0; index < modules.values.size(); ++index) {
    shares[static_cast<std::size_t>(modules.values[index])] +=
        modules.kind == Time::Kind::listed ? modules.probabilities[index] : 1;
  }
  return shares;
}

Moments ProgramClass::service_of(const ProgramState& state, bool clocked) const {
  if (state.times_by_module.empty()) {
    return Moments::of(state.time, clocked);
  }
  Moments service;
  for (std::size_t module = 0; const double share : shares_of(state)) {
    service.mix(share, Moments::of(state.time_at(module++), clocked));
  }
  return service;
}

double ProgramClass::wait_in(const ProgramState& state) const {
  const std::vector<double> shares = shares_of(state);
  return std::inner_product(shares.begin(), shares.end(), waits.begin(), 0.0);
}

double ProgramClass::requests() const {
  return std::transform_reduce(demands.begin(), demands.end(), 0.0, std::plus{},
                               std::mem_fn(&Demand::visits));
}

std::vector<ProgramClass> program_classes(const Scenario& scenario) {
  const auto matrix = traffic_matrix(scenario);
  const bool clocked = scenario.network.clocked();
  std::vector<ProgramClass> classes;
  for (const auto& [kind, processors] : members_of(scenario, *matrix)) {
    ProgramClass& group = classes.emplace_back(ProgramClass{processors, kind.first});
    group.demands.resize(matrix->modules());
    group.waits.resize(matrix->modules());
    for (std::size_t module = 0; module < matrix->modules(); ++module) {
      group.pattern.push_back(matrix->probability(processors.front(), module));
      if (!scenario.programmed()) {
        add_references(group.demands[module], group.pattern.back(),
                       scenario.memories.service_of(module), clocked);
      }
    }
    if (scenario.programmed()) {
      follow(scenario.processors.programs.all[group.program], clocked, group);
    } else {
      group.computing = scenario.processors.think->mean();
    }
  }
  return classes;
}

Accepts needs_programs_on_crossbar() {
  const auto has_cycles = [](const Scenario& scenario) {
    return scenario.programmed() ||
           (scenario.processors.think && scenario.processors.most_outstanding() == 1);
  };
  return {needs_random_traffic(),
          needs(has_cycles, "programs, or a think time and one outstanding request"),
          needs([](const Scenario& s) { return s.processors.programs.are_sequential(); },
                "programs without signals, whose references are one request when it is needed"),
          needs_topology("crossbar"),
          needs([](const Scenario& s) { return !s.network.clocked() || !s.network.packets(); },
                "circuit switching or asynchronous timing"),
          takes_words("network.timing", {"clocked", "asynchronous"}),
          takes_words("network.switching", {"packet", "circuit"}),
          takes_work_conserving_arbiters(),
          takes_any_matrix(),
          takes_keys({"processors.think", "processors.program", "processors.outstanding",
                      "processors.weights", "memories.service"})};
}

Fit assess_programs(const Scenario& scenario, const std::string& neglect) {
  constexpr std::size_t most_demands = 65'536;
  const std::size_t classes = members_of(scenario, *traffic_matrix(scenario)).size();
  return classes * scenario.module_count() > most_demands
             ? Fit::none("needs fewer kinds of processors, or fewer modules")
             : Fit::approximate(neglect);
}

}  // namespace crosspoint
