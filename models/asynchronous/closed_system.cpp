#include "models/asynchronous/closed_system.hpp"

#include <algorithm>

namespace crosspoint {
namespace {

bool is_exponential(const Time& time) {
  return time.kind == Time::Kind::exponential;
}

bool has_transfers(const Network& network) {
  return network.asynchronous_links() || (network.packets() && network.on_buses());
}

}  // namespace

Fit fit_closed(const Scenario& scenario, std::initializer_list<Need> needs,
               std::vector<std::string_view> known_keys, const Fit& if_exponential) {
  const Processors& processors = scenario.processors;
  for (const auto& [met, what] :
       {is_asynchronous(scenario),
        Need{!scenario.is_machine() && !scenario.programmed() && processors.most_outstanding() == 1,
             "thinking processors with one outstanding request"},
        Need{processors.think || has_one_load(scenario).met, "one load for all processors"}}) {
    if (!met) {
      return Fit::none("needs " + what);
    }
  }
  known_keys.insert(known_keys.end(),
                    {"network.timing", "network.switching", "network.transfer", "network.replies",
                     "processors.think", "processors.outstanding", "memories.service"});
  const bool exponential =
      std::ranges::all_of(scenario.memories.service, is_exponential) &&
      (!has_transfers(scenario.network) || is_exponential(scenario.network.transfer_time()));
  return fit_if(scenario, needs, std::move(known_keys),
                exponential || if_exponential.degree != Fit::Degree::exact
                    ? if_exponential
                    : Fit::approximate("is exact only for exponential services and transfers"));
}

Need has_one_service(const Scenario& scenario) {
  const auto& services = scenario.memories.service;
  return {std::ranges::adjacent_find(services, std::not_equal_to{}) == services.end(),
          "one service time for all modules"};
}

double mean_think(const Scenario& scenario) {
  return scenario.processors.think ? scenario.processors.think->mean()
                                   : 1 / scenario.processors.load_of(0);
}

Prediction predict_closed(const Scenario& scenario, double rate, double service) {
  using enum Quantity;
  const double each = rate / static_cast<double>(scenario.processors.count);
  return {Prediction::Status::solved,
          {{{throughput}, each},
           {{bandwidth}, rate * service},
           {{delay}, 1 / each - mean_think(scenario)},
           {{processor_utilization}, each * mean_think(scenario)},
           {{memory_utilization}, rate * service / static_cast<double>(scenario.module_count())}}};
}

}  // namespace crosspoint
