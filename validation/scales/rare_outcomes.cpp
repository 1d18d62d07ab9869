#include "validation/scales/rare_outcomes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenario/platform/platform.hpp"
#include "scenario/traffic/patterns.hpp"
#include "scenario/traffic/traffic_parts.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// An outcome carries weight from this share of a moment on.
constexpr double least_weight = 1e-3;
/// With this many occurrences in all replications, their means are close enough to normal.
constexpr double enough_occurrences = 100;
/// More common outcomes show in the spread of even the shortest run.
constexpr double rare_below = 0.05;

// The moment of a time that the results depend on. A queue's wait grows with the second moment
// of its service (Pollaczek and Khinchine). A pause holds up nobody else, and counts by its mean.
constexpr int holds_up_others = 2;
constexpr int holds_up_nobody = 1;

/// The time of a request and its reply on an idle platform, weighted by the traffic of each pair.
Time route_times(const Scenario& scenario) {
  const Network& network = scenario.network;
  const Platform& platform = *network.platform;
  const auto matrix = traffic_matrix(scenario);
  Time times{Time::Kind::listed};
  for (std::size_t pair = 0; pair < platform.requests.size(); ++pair) {
    const std::size_t processor = pair / scenario.module_count();
    times.values.push_back(platform.round_trip(pair, static_cast<double>(network.request_size),
                                               static_cast<double>(network.reply_size)));
    times.probabilities.push_back(scenario.request_rate(processor) *
                                  matrix->probability(processor, pair % scenario.module_count()));
  }
  return times;
}

}  // namespace

std::vector<double> module_rates(const Scenario& scenario) {
  return TrafficParts(scenario).module_rates(
      [&](std::size_t processor) { return scenario.request_rate(processor); });
}

RareOutcomes::RareOutcomes(const Scenario& scenario) : clocked_(scenario.network.clocked()) {
  if (scenario.is_machine()) {
    add_banks(scenario.machine);
  } else if (!scenario.traffic.replayed()) {
    add_requests(scenario);
    add_programs(scenario.processors.programs);
  }
}

void RareOutcomes::add_banks(const Machine& machine) {
  if (machine.written_classes) {
    add_branches("the choice of a class", mapped(machine.classes, &TransactionClass::share),
                 {{Quantity::transactions}});
  }
  for (const TransactionClass& each : machine.classes) {
    for (std::size_t index = 0; const Visit& visit : each.visits) {
      const Bank& bank = machine.banks[index++];
      const Measure utilization{.quantity = Quantity::bank_utilization, .label = bank.name};
      const double time = visit.service.mean() / bank.mean_speed() + visit.transfer_mean();
      const Frequency services{utilization, each.share * static_cast<double>(bank.count) / time};
      add_time("at bank " + bank.name + ", a service", {{&visit.service, 1}}, holds_up_others,
               services);
      if (visit.transfer) {
        add_time("at bank " + bank.name + ", a transfer", {{&*visit.transfer, 1}}, holds_up_others,
                 services);
      }
      add_branches("bank " + bank.name, visit.next, services);
    }
  }
}

void RareOutcomes::add_requests(const Scenario& scenario) {
  const Frequency requests{{Quantity::throughput}, static_cast<double>(scenario.processors.count)};
  const std::vector<Time>& services = scenario.memories.service;
  const std::vector<double> rates = services.size() > 1 ? module_rates(scenario) : std::vector{1.0};
  Mixture mixture;
  for (std::size_t module = 0; module < services.size(); ++module) {
    mixture.emplace_back(&services[module], rates[module]);
  }
  if (!scenario.programmed()) {
    add_time("a memories.service", mixture, holds_up_others, requests);
  }
  if (scenario.traffic.has_messages()) {
    add_time("a traffic.packets", {{&scenario.traffic.packets, 1}}, holds_up_others, requests);
  }
  const Traffic& traffic = scenario.traffic;
  if (traffic.streamed()) {
    add_time("a traffic.run_length", {{&traffic.run_length, 1}}, holds_up_others,
             {requests.measure, requests.factor / traffic.run_length.mean()});
  }
  if (scenario.has_flits()) {
    const Time one = Time::of(1);
    const double reads = 1 - traffic.writes;
    add_time("a request's length",
             {{&traffic.request_flits, reads}, {&traffic.write_flits, traffic.writes}},
             holds_up_others, requests);
    add_time("a reply's length", {{&traffic.reply_flits, reads}, {&one, traffic.writes}},
             holds_up_others, requests);
  }
  if (const auto& transfer = scenario.network.transfer) {
    add_time("a network.transfer", {{&*transfer, 1}}, holds_up_others, requests);
  }
  if (const auto& think = scenario.processors.think) {
    add_time("a processors.think", {{&*think, 1}}, holds_up_nobody, requests);
  }
  if (scenario.processors.switching() > 0) {
    add_time("a processors.switch_time", {{&scenario.processors.switch_time, 1}}, holds_up_nobody,
             requests);
  }
  if (const auto& taking_in = scenario.processors.return_service) {
    add_time("a processors.return_service", {{&*taking_in, 1}}, holds_up_others, requests);
  }
  if (const auto& retry = scenario.memories.retry) {
    add_time("a memories.retry", {{&*retry, 1}}, holds_up_nobody,
             {.measure = requests.measure, .factor = requests.factor, .per_refusal = true});
  }
  if (scenario.network.platform) {
    const Time routes = route_times(scenario);
    add_time("a round trip", {{&routes, 1}}, holds_up_others, requests);
  }
}

void RareOutcomes::add_programs(const Programs& programs) {
  for (std::size_t program = 0; program < programs.all.size(); ++program) {
    for (std::size_t index = 0; index < programs.all[program].states.size(); ++index) {
      const ProgramState& state = programs.all[program].states[index];
      const std::string label = programs.label(program, index);
      const Frequency visits{{Quantity::visit_rate, 0, 0, label}};
      if (state.is_timed()) {
        // The time of the slowest module stands for those of all.
        add_time(fmt::format("in state {}, a time", label), {{&state.time, 1}},
                 state.kind == ProgramState::Kind::reference ? holds_up_others : holds_up_nobody,
                 visits);
      }
      if (state.kind != ProgramState::Kind::final) {
        add_branches("state " + label, state.next, visits);
      }
    }
  }
}

void RareOutcomes::add_time(const std::string& name, const Mixture& mixture, int moment,
                            Frequency frequency) {
  // Only a list can have a heavy tail, so any other distribution counts as one outcome.
  std::map<double, Tail, std::greater<>> outcomes;
  Tail all{};
  const auto add = [&](double value, double probability, double its_moment) {
    for (Tail* sum : {&outcomes[value], &all}) {
      *sum = {value, sum->probability + probability, sum->weight + probability * its_moment};
    }
  };
  for (const auto& [time, share] : mixture) {
    for (std::size_t i = 0; i < time->probabilities.size(); ++i) {
      const Time part = time->stages.empty() ? Time::of(time->values[i]) : time->part(i);
      add(part.mean(), share * time->probabilities[i],
          moment == 1 ? part.mean() : part.second_moment(clocked_));
    }
    if (time->probabilities.empty()) {
      add(time->mean(), share, moment == 1 ? time->mean() : time->second_moment(clocked_));
    }
  }
  std::vector<Tail> light;
  Tail tail{};
  for (const auto& [value, outcome] : outcomes) {
    tail = {value, tail.probability + outcome.probability / all.probability,
            tail.weight + (all.weight > 0 ? outcome.weight / all.weight : 1)};
    if (tail.weight >= least_weight) {
      break;
    }
    light.push_back(tail);
  }
  const std::string described = fmt::format("{} of {:.6g}", name, tail.value);
  choices_.push_back({described, std::move(frequency), tail.probability, std::move(light)});
  longest_.lengthen({tail.value, described});
}

/// What a branch leads to can last for any time, so every branch is taken to carry weight.
void RareOutcomes::add_branches(const std::string& name, const std::vector<double>& next,
                                Frequency frequency) {
  double rarest = 1;
  for (const double probability : next) {
    rarest = probability > 0 ? std::min(rarest, probability) : rarest;
  }
  choices_.push_back({"the rarest way out of " + name, std::move(frequency), rarest});
}

double RareOutcomes::Frequency::draws_in(const Outcome& outcome) const {
  const double draws = outcome.value_of(measure) * factor * outcome.observed_time();
  if (!per_refusal) {
    return draws;
  }
  const double granted = outcome.value_of({Quantity::grant_probability});
  return granted > 0 ? draws * (1 / granted - 1) : 0;
}

std::optional<std::string> RareOutcomes::unseen(const Outcome& outcome) const {
  for (const Choice& choice : choices_) {
    // A choice that is never made lies behind a rare branch, or in a part that has been left.
    const double expected = choice.probability * choice.frequency.draws_in(outcome);
    if (choice.probability < rare_below && expected > 0 && expected < enough_occurrences) {
      return fmt::format(
          "{} has a probability of {:.3g}, so it came about {:.2g} times where {} are needed",
          choice.name, choice.probability, expected, enough_occurrences);
    }
  }
  return std::nullopt;
}

double RareOutcomes::unseen_weight(const Outcome& outcome) const {
  double total = 0;
  for (const Choice& choice : choices_) {
    double weight = 0;
    for (const Tail& tail : choice.light) {
      const double expected = tail.probability * choice.frequency.draws_in(outcome);
      weight = expected < enough_occurrences ? tail.weight : weight;
    }
    total += weight;
  }
  return total;
}

}  // namespace crosspoint
