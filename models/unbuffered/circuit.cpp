#include "models/unbuffered/circuit.hpp"

#include <algorithm>
#include <cmath>

#include "models/bounds/busiest_link.hpp"
#include "models/numerics/boost_math.hpp"

namespace crosspoint {
namespace {

bool losers_repeat(const Scenario& scenario) {
  return !scenario.network.packets() && scenario.processors.retains();
}

}  // namespace

Accepts needs_no_buffers() {
  const auto has_no_buffers = [](const Scenario& scenario) {
    const Network& network = scenario.network;
    return !network.buffered() && !(network.packets() && network.on_buses());
  };
  return {
      needs(has_no_buffers, "circuit switching or unbuffered switches"),
      needs_random_traffic(),
      takes_words("network.timing", {"clocked"}),
      takes_words("network.switching", {"packet", "circuit"}),
      takes_words("network.switch", {"unbuffered"}),
      takes_words("network.routing", {"tag"}),
      takes_keys({"processors.queue"}),
      where(has_word("network.switching", {"circuit"}), takes_keys({"processors.outstanding"}))};
}

Fit assess_dropping(const Scenario& scenario) {
  return losers_repeat(scenario)
             ? Fit::approximate("drops the losers, which here repeat their requests")
             : Fit::exact();
}

Weakness drops_losers_that_repeat(Weakness::Errors worst) {
  return {"drops the losers", "where they repeat", losers_repeat, worst};
}

Accepts needs_repeating_circuits() {
  return {needs_words("network.switching", {"circuit"}, "circuit switching"),
          needs([](const Scenario& s) { return s.processors.most_outstanding() == 1; },
                "one outstanding request per processor"),
          needs_random_traffic(), takes_words("network.timing", {"clocked"}),
          takes_keys({"processors.outstanding", "processors.think"})};
}

Accepts needs_uniform_repeats(const std::string& topology) {
  return {needs_repeating_circuits(), needs_topology(topology), needs_alike_processors(),
          needs_pattern("uniform"), takes_work_conserving_arbiters()};
}

double at_least_one(double p, double n) {
  return n == 0 ? 0 : -std::expm1(n * std::log1p(-std::min(p, 1.0)));
}

Prediction predict_dropping(const Scenario& scenario, double bandwidth) {
  Prediction result = predict_flow(scenario, bandwidth);
  const double accepted = bandwidth / offered_load(scenario.processors);
  result.values[{Quantity::grant_probability}] = accepted;
  if (!losers_repeat(scenario)) {
    const auto transit =
        static_cast<double>(scenario.network.packets() ? scenario.shape().stages() : 1);
    result.values[{Quantity::acceptance}] = accepted;
    result.values[{Quantity::delay}] = transit + (scenario.queue_adds_a_cycle() ? 1 : 0);
  }
  return result;
}

double mean_pause(const Processors& processors, std::size_t processor) {
  return processors.think ? processors.think->mean() : 1 / processors.load_of(processor) - 1;
}

Prediction predict_repeating(const Scenario& scenario, double bandwidth,
                             std::optional<double> pausing) {
  Prediction result = predict_flow(scenario, bandwidth);
  const double throughput = result.values.at({Quantity::throughput});
  const auto processors = static_cast<double>(scenario.processors.count);
  const auto& loads = scenario.processors.load;
  const double idle = loads.size() > 1 ? static_cast<double>(std::ranges::count(loads, 0)) : 0;
  const double pause = pausing ? (*pausing + idle) / bandwidth : mean_pause(scenario.processors);
  const double delay = processors / bandwidth - pause;
  result.values[{Quantity::delay}] = delay;
  result.values[{Quantity::grant_probability}] = 1 / delay;
  // With a load, the cycle that issues a request counts as computing.
  result.values[{Quantity::processor_utilization}] =
      throughput * (pause + (scenario.processors.think ? 0 : 1));
  return result;
}

Prediction predict_rate_adjusted(const Scenario& scenario,
                                 const std::function<double(double)>& bandwidth_at) {
  // In each cycle a processor either bids or pauses after a grant, so these shares sum to 1.
  const double pause = mean_pause(scenario.processors);
  const auto processors = static_cast<double>(scenario.processors.count);
  const double rate = increasing_root(
      [&](double bids) { return bids + pause * bandwidth_at(bids) / processors - 1; }, 0, 1);
  return predict_repeating(scenario, bandwidth_at(rate));
}

Weakness redraws_repeated_requests(Weakness::Errors worst) {
  const auto holds = [](const Scenario& scenario) {
    return scenario.load_driven() && highest_utilization(scenario) > 0.7;
  };
  return {"lets repeated requests choose again", "at high loads", holds, worst};
}

}  // namespace crosspoint
