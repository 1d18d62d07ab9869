#include "models/programs/program_measures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/programs/execution_time.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

double per_cycle(const ProgramClass& group, const std::vector<double>& by_state) {
  return std::inner_product(group.visits.begin(), group.visits.end(), by_state.begin(), 0.0);
}

/// A thinking processor has one request in its cycle, and no states.
std::vector<Schedule> on_a_crossbar(const Scenario& scenario, const ProgramClasses& classes) {
  if (scenario.programmed()) {
    return schedules_of(scenario, classes, std::vector<Transit>(classes.size()));
  }
  return mapped(classes, [](const ProgramClass& group) {
    return Schedule{.cycle = group.cycle(),
                    .delay = group.cycle() - group.computing,
                    .waiting = std::inner_product(group.pattern.begin(), group.pattern.end(),
                                                  group.waits.begin(), 0.0)};
  });
}

class ProgramMeasures {
 public:
  ProgramMeasures(const Scenario& scenario, const ProgramClasses& classes,
                  const std::vector<Schedule>& schedules)
      : scenario_(scenario),
        classes_(classes),
        schedules_(schedules),
        execution_(scenario, classes, schedules),
        processors_(static_cast<double>(scenario.processors.count)),
        tasks_(static_cast<double>(scenario.processors.tasks)) {}

  /// Cycles per time unit of one processor. One whose program ends rests until all have ended.
  double rate_of(std::size_t group) const {
    const double round = execution_.mean() + (scenario_.network.clocked() ? 1 : 0);
    return tasks_ / (ends(group) ? round : schedules_[group].cycle);
  }

  Measurements all() && {
    add_requests();
    add_modules();
    for (std::size_t group = 0; group < classes_.size(); ++group) {
      add_processors(group);
    }
    for (std::size_t program = 0; program < scenario_.processors.programs.all.size(); ++program) {
      add_program(program);
    }
    if (execution_.exists()) {
      add_executions();
    }
    // Programs that never compute have no utilization to compare with.
    if (scenario_.processors.has_potential() && values_[{potential_utilization}] > 0) {
      values_[{relative_utilization}] =
          values_[{processor_utilization}] / values_[{potential_utilization}];
    }
    return std::move(values_);
  }

 private:
  bool ends(std::size_t group) const {
    return scenario_.programmed() &&
           scenario_.processors.programs.all[classes_[group].program].ends();
  }

  void add_requests() {
    double requests = 0;
    for (std::size_t group = 0; const Schedule& schedule : schedules_) {
      const double cycles = classes_[group].size() * rate_of(group);
      const double own = cycles * classes_[group++].requests();
      requests += own;
      values_[{delay}] += own * schedule.delay;
      values_[{waiting}] += own * schedule.waiting;
      if (scenario_.processors.switching() > 0) {
        values_[{switching_share}] += cycles * schedule.switching / processors_;
      }
    }
    values_[{throughput}] = requests / processors_;
    values_[{delay}] /= requests;
    values_[{waiting}] /= requests;
  }

  void add_modules() {
    const auto modules = static_cast<double>(scenario_.module_count());
    const bool hold_modules = scenario_.processors.programs.hold_modules();
    double busy = 0;
    for (std::size_t index = 0; const ProgramClass& group : classes_) {
      const double cycles = group.size() * rate_of(index);
      const std::vector<double> held = by_module(scenario_, group, schedules_[index++].holds);
      for (std::size_t module = 0; const Demand& demand : group.demands) {
        const double work = cycles * (demand.work + held[module]);
        const double present = cycles * (group.stay(module) + held[module]);
        busy += work;
        values_[{memory_queue}] += present / modules;
        if (hold_modules) {
          values_[{wasted_share}] += cycles * held[module] / modules;
        }
        if (scenario_.observe.modules) {
          values_[{module_throughput, module}] += cycles * demand.visits;
          values_[{module_utilization, module}] += work;
          values_[{module_queue, module}] += present;
        }
        ++module;
      }
    }
    add_bandwidth(scenario_, busy, values_);
  }

  void add_processors(std::size_t index) {
    const ProgramClass& group = classes_[index];
    const double utilization = tasks_ * group.computing / schedules_[index].cycle;
    const auto& weights = scenario_.processors.weights;
    const double total = weights ? sum_of(*weights) : 0;
    if (!scenario_.programmed()) {
      values_[{processor_utilization}] += group.size() * utilization / processors_;
    }
    for (const std::size_t processor : group.processors) {
      if (weights) {
        values_[{weighted_utilization}] += (*weights)[processor] / total * utilization;
      }
      if (ends(index)) {
        values_[{processor_execution_time, processor}] = schedules_[index].cycle;
      }
      if (scenario_.observe.processors && scenario_.programmed()) {
        values_[{processor_computing, processor}] = utilization;
      }
      if (scenario_.observe.processors && group.requests() > 0) {
        values_[{processor_throughput, processor}] = rate_of(index) * group.requests();
        values_[{processor_delay, processor}] = schedules_[index].delay;
      }
    }
  }

  /// The sum of `value(class, schedule)` over the cycles per time unit of a program's processors.
  double sum_over(std::size_t program, const auto& value) const {
    double sum = 0;
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      const ProgramClass& group = classes_[index];
      sum += group.program == program
                 ? group.size() * rate_of(index) * value(group, schedules_[index])
                 : 0;
    }
    return sum;
  }

  void add_program(std::size_t program) {
    const Programs& programs = scenario_.processors.programs;
    const double running =
        sum_over(program, [](const auto&, const Schedule& own) { return own.cycle; });
    for (std::size_t state = 0; state < programs.all[program].states.size(); ++state) {
      const std::string label = programs.label(program, state);
      const double visits =
          sum_over(program, [&](const auto& group, const auto&) { return group.visits[state]; });
      values_[{visit_rate, 0, 0, label}] = visits;
      if (programs.all[program].states[state].kind != ProgramState::Kind::final) {
        values_[{cycle_time, 0, 0, label}] = running / visits;
        values_[{state_share, 0, 0, label}] =
            sum_over(program, [&](const auto& group, const Schedule& own) {
              return group.visits[state] * own.stays[state] / running;
            });
      }
    }
    const auto assignment = programs.assignment(scenario_.processors.count);
    const double computing =
        static_cast<double>(std::ranges::count(assignment, program)) / processors_ *
        sum_over(program, [](const auto& group, const auto&) { return group.computing; });
    values_[{processor_utilization}] += tasks_ * computing / running;
    if (scenario_.processors.has_potential()) {
      values_[{potential_utilization}] +=
          computing / sum_over(program, [](const auto& group, const Schedule& own) {
            return per_cycle(group, own.unhindered);
          });
    }
  }

  void add_executions() {
    values_[{execution_time}] = execution_.mean();
    values_[{execution_variance}] = execution_.variance();
    values_[{execution_p50}] = execution_.quantile(0.5);
    values_[{execution_p95}] = execution_.quantile(0.95);
    values_[{execution_p99}] = execution_.quantile(0.99);
  }

  const Scenario& scenario_;
  const ProgramClasses& classes_;
  const std::vector<Schedule>& schedules_;
  ExecutionTime execution_;
  double processors_;
  double tasks_;
  Measurements values_;
};

}  // namespace

Measurements measures_of_programs(const Scenario& scenario, const ProgramClasses& classes,
                                  const std::vector<Schedule>& schedules) {
  return ProgramMeasures(scenario, classes, schedules).all();
}

Prediction predict_programs(const Scenario& scenario, const ProgramClasses& classes) {
  return {Prediction::Status::solved,
          measures_of_programs(scenario, classes, on_a_crossbar(scenario, classes))};
}

Prediction predict_product_form(const Scenario& scenario, const ProgramClasses& classes) {
  const std::vector<Schedule> schedules = on_a_crossbar(scenario, classes);
  const ProgramMeasures measures(scenario, classes, schedules);
  Measurements values;
  double busy = 0;
  for (std::size_t module = 0; module < scenario.module_count(); ++module) {
    double idle = 1;
    for (std::size_t index = 0; index < classes.size(); ++index) {
      idle *= std::pow(1 - measures.rate_of(index) * classes[index].stay(module),
                       classes[index].size());
    }
    busy += 1 - idle;
    if (scenario.observe.modules) {
      values[{module_utilization, module}] = 1 - idle;
    }
  }
  add_bandwidth(scenario, busy, values);
  return {Prediction::Status::solved, values};
}

}  // namespace crosspoint
