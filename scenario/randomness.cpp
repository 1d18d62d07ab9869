#include "scenario/randomness.hpp"

#include <algorithm>

#include "scenario/traffic/patterns.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

/// Whether more than one outcome is possible.
bool has_choice(const std::vector<double>& probabilities) {
  return std::ranges::count_if(probabilities, [](double share) { return share > 0; }) > 1;
}

bool varies(const std::optional<Time>& time) {
  return time && (time->kind == Time::Kind::listed ? has_choice(time->probabilities)
                                                   : time->kind != Time::Kind::constant);
}

bool is_random(const Machine& machine) {
  const auto picks = [](const Bank& bank) { return bank.is_picked() && bank.count > 1; };
  const auto is_random_visit = [](const Visit& visit) {
    return varies(visit.service) || varies(visit.transfer) || has_choice(visit.next);
  };
  return machine.classes.size() > 1 || std::ranges::any_of(machine.banks, picks) ||
         std::ranges::any_of(machine.classes.front().visits, is_random_visit);
}

bool has_random_programs(const Programs& programs) {
  return programs.has_state([](const ProgramState& state) {
    return varies(state.time) || std::ranges::any_of(state.times_by_module, varies) ||
           varies(state.module) || has_choice(state.next);
  });
}

bool has_random_sources(const Scenario& scenario) {
  const auto is_chance = [](double load) { return load > 0 && load < 1; };
  return scenario.load_driven() && (!scenario.network.clocked() || scenario.bursty() ||
                                    std::ranges::any_of(scenario.processors.load, is_chance));
}

bool has_random_lengths(const Scenario& scenario) {
  const Traffic& traffic = scenario.traffic;
  return scenario.has_flits() &&
         (varies(traffic.request_flits) || varies(traffic.reply_flits) ||
          varies(traffic.write_flits) ||
          (!traffic.recorded_writes && has_choice({traffic.writes, 1 - traffic.writes})));
}

}  // namespace

bool has_random_workload(const Scenario& scenario) {
  if (scenario.is_machine()) {
    return is_random(scenario.machine);
  }
  const Traffic& traffic = scenario.traffic;
  return has_random_sources(scenario) || has_random_programs(scenario.processors.programs) ||
         varies(scenario.processors.think) || varies(scenario.network.transfer) ||
         varies(scenario.memories.retry) || varies(scenario.processors.switch_time) ||
         varies(scenario.processors.return_service) || varies(traffic.packets) ||
         has_random_lengths(scenario) || has_choice(traffic.classes) ||
         std::ranges::any_of(scenario.memories.service, varies) ||
         (!traffic.replayed() && std::ranges::any_of(traffic_matrix(scenario)->rows(), has_choice));
}

bool is_fixed_replay(const Scenario& scenario) {
  if (!scenario.traffic.replayed()) {
    return false;
  }
  const Network& network = scenario.network;
  const bool draws_paths = is_drawn(network.path_choice) && !scenario.is_machine() &&
                           !scenario.has_shape() &&
                           scenario.wiring(Direction::requests)->routing->has_choices();
  const bool by_chance =
      network.has_allocators() ? network.allocator->by_chance : network.arbiter->by_chance;
  return !draws_paths && !by_chance && !has_random_workload(scenario);
}

}  // namespace crosspoint
