#include "models/programs/program_measures.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "models/numerics/boost_math.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using enum Quantity;
using Kind = ProgramState::Kind;

const Program* ending_program(const Scenario& scenario, const ProgramClass& group) {
  const auto& programs = scenario.processors.programs.all;
  return scenario.programmed() && programs[group.program].ends() ? &programs[group.program]
                                                                 : nullptr;
}

double wait_in(const ProgramClass& group, const ProgramState& state) {
  const std::vector<double> shares = group.shares_of(state);
  return std::inner_product(shares.begin(), shares.end(), group.waits.begin(), 0.0);
}

/// The variance of the time of one execution, if every wait takes its mean. With m(i) the mean time
/// that remains on entering state i, each visit to i adds the variance of its own stay t(i), and
///
///   sum over j of P(i, j) (t(i) + m(j) - m(i))^2     for the choice of the next state.
double execution_variance(const Program& program, const ProgramClass& group, bool clocked) {
  const std::vector<double> stays = mapped(program.states, [&](const ProgramState& state) {
    return state.kind == Kind::final ? 0 : state.time.mean() + wait_in(group, state);
  });
  const auto remaining = expected_rewards(group.branches, stays);
  double variance = 0;
  for (std::size_t index = 0; index < stays.size(); ++index) {
    const ProgramState& state = program.states[index];
    double added = state.kind == Kind::final
                       ? 0
                       : state.time.second_moment(clocked) - std::pow(state.time.mean(), 2);
    for (std::size_t next = 0; next < stays.size(); ++next) {
      added += group.branches[index][next] *
               std::pow(stays[index] + remaining[next] - remaining[index], 2);
    }
    variance += group.visits[index] * added;
  }
  return variance;
}

/// The mean of the longest of the processors' executions, taken as independent and gamma
/// distributed. It is the integral over time of 1 - the product of their distribution functions,
/// by the midpoint rule, between times at which that product is practically 0 and 1.
double machine_execution(const Scenario& scenario, const ProgramClasses& classes) {
  struct Execution {
    double processors;
    double mean;
    double deviation;
  };
  std::vector<Execution> executions;
  double earliest = 0;
  double latest = 0;
  for (const ProgramClass& group : classes) {
    if (const Program* program = ending_program(scenario, group)) {
      const double mean = group.cycle();
      const double deviation =
          std::sqrt(std::max(execution_variance(*program, group, scenario.network.clocked()), 0.0));
      executions.push_back({group.size(), mean, deviation});
      earliest = std::max(earliest, mean - 8 * deviation);
      latest = std::max(latest, mean + 10 * deviation + 30 * deviation * deviation / mean);
    }
  }
  constexpr int steps = 4000;
  const double step = (latest - earliest) / steps;
  double total = earliest;
  if (step <= 0) {
    return total;
  }
  for (int index = 0; index < steps; ++index) {
    const double time = earliest + (index + 0.5) * step;
    double all_done = 1;
    for (const auto& [processors, mean, deviation] : executions) {
      const double shape = std::pow(mean / deviation, 2);
      // A large shape makes the distribution normal, and the gamma function slow.
      all_done *=
          std::pow(shape < 1e4 ? gamma_p(shape, shape * time / mean)
                               : std::erfc((mean - time) / (deviation * std::numbers::sqrt2)) / 2,
                   processors);
    }
    total += (1 - all_done) * step;
  }
  return total;
}

/// Cycles per time unit of one processor of each class. A processor whose program ends rests until
/// all have ended.
std::vector<double> cycle_rates(const Scenario& scenario, const ProgramClasses& classes,
                                double execution) {
  const double round = execution + (scenario.network.clocked() ? 1 : 0);
  return mapped(classes, [&](const ProgramClass& group) {
    return 1 / (ending_program(scenario, group) != nullptr ? round : group.cycle());
  });
}

void add_modules(const Scenario& scenario, const ProgramClasses& classes,
                 const std::vector<double>& rates, Measurements& values) {
  const auto modules = static_cast<double>(scenario.module_count());
  double references = 0;
  double present = 0;
  double& busy = values[{bandwidth}];
  for (std::size_t index = 0; index < classes.size(); ++index) {
    const double cycles = classes[index].size() * rates[index];
    for (std::size_t module = 0; module < scenario.module_count(); ++module) {
      const Demand& demand = classes[index].demands[module];
      const double stay = classes[index].stay(module);
      references += cycles * demand.visits;
      busy += cycles * demand.work;
      present += cycles * stay;
      if (scenario.observe.modules) {
        values[{module_throughput, module}] += cycles * demand.visits;
        values[{module_utilization, module}] += cycles * demand.work;
        values[{module_queue, module}] += cycles * stay;
      }
    }
  }
  values[{throughput}] = references / static_cast<double>(scenario.processors.count);
  values[{delay}] = present / references;
  values[{waiting}] = (present - busy) / references;
  values[{memory_utilization}] = busy / modules;
  values[{memory_queue}] = present / modules;
}

void add_program(const Scenario& scenario, std::size_t program, const ProgramClasses& classes,
                 const std::vector<double>& rates, Measurements& values) {
  const auto& states = scenario.processors.programs.all[program].states;
  std::vector<double> visits(states.size());
  std::vector<double> time(states.size());
  double processors = 0;
  double computing = 0;
  double stalled = 0;
  for (std::size_t index = 0; index < classes.size(); ++index) {
    const ProgramClass& group = classes[index];
    const double cycles = group.program == program ? group.size() * rates[index] : 0;
    if (cycles <= 0) {
      continue;
    }
    processors += group.size();
    computing += cycles * group.computing;
    for (std::size_t state = 0; state < states.size(); ++state) {
      const double wait = wait_in(group, states[state]);
      visits[state] += cycles * group.visits[state];
      time[state] += states[state].kind == Kind::final
                         ? 0
                         : cycles * group.visits[state] * (states[state].time.mean() + wait);
      stalled += cycles * group.visits[state] * wait;
    }
  }
  const double running = std::accumulate(time.begin(), time.end(), 0.0);
  for (std::size_t state = 0; state < states.size(); ++state) {
    const std::string label = scenario.processors.programs.label(program, state);
    values[{visit_rate, 0, 0, label}] = visits[state];
    if (states[state].kind != Kind::final) {
      values[{cycle_time, 0, 0, label}] = running / visits[state];
      values[{state_share, 0, 0, label}] = time[state] / running;
    }
  }
  const double weight = processors / static_cast<double>(scenario.processors.count);
  values[{processor_utilization}] += weight * computing / running;
  values[{potential_utilization}] += weight * computing / (running - stalled);
}

}  // namespace

Prediction predict_programs(const Scenario& scenario, const ProgramClasses& classes) {
  const double execution = machine_execution(scenario, classes);
  const auto rates = cycle_rates(scenario, classes, execution);
  Measurements values;
  add_modules(scenario, classes, rates, values);
  for (const ProgramClass& group : classes) {
    if (!scenario.programmed()) {
      values[{processor_utilization}] += group.size() * group.computing / group.cycle() /
                                         static_cast<double>(scenario.processors.count);
    } else if (ending_program(scenario, group) != nullptr) {
      values[{execution_time}] = execution;
      for (const std::size_t processor : group.processors) {
        values[{processor_execution_time, processor}] = group.cycle();
      }
    }
  }
  for (std::size_t program = 0; program < scenario.processors.programs.all.size(); ++program) {
    add_program(scenario, program, classes, rates, values);
  }
  // Programs that never compute have no utilization to compare with.
  if (scenario.programmed() && values[{potential_utilization}] > 0) {
    values[{relative_utilization}] =
        values[{processor_utilization}] / values[{potential_utilization}];
  }
  return {Prediction::Status::solved, values};
}

Prediction predict_product_form(const Scenario& scenario, const ProgramClasses& classes) {
  const auto rates = cycle_rates(scenario, classes, machine_execution(scenario, classes));
  Measurements values;
  for (std::size_t module = 0; module < scenario.module_count(); ++module) {
    double idle = 1;
    for (std::size_t index = 0; index < classes.size(); ++index) {
      idle *= std::pow(1 - rates[index] * classes[index].stay(module), classes[index].size());
    }
    values[{bandwidth}] += 1 - idle;
    if (scenario.observe.modules) {
      values[{module_utilization, module}] = 1 - idle;
    }
  }
  values[{memory_utilization}] = values[{bandwidth}] / static_cast<double>(scenario.module_count());
  return {Prediction::Status::solved, values};
}

}  // namespace crosspoint
