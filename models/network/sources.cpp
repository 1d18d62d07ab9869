#include "models/network/sources.hpp"

#include <numeric>

#include "support/lists.hpp"

namespace crosspoint::network {
namespace {

/// The number of modules that a long run goes round.
double modules_in_a_run(const Scenario& scenario) {
  const Traffic& traffic = scenario.traffic;
  const std::size_t modules = scenario.module_count();
  const bool is_spread = traffic.mapping == AddressMapping::exclusive_or && traffic.stride > 0;
  return as_real(is_spread ? modules : modules / std::gcd(traffic.stride, modules));
}

}  // namespace

Sources::Sources(const Demand& demand) {
  const Scenario& scenario = demand.scenario;
  const Network& network = scenario.network;
  const Traffic& traffic = scenario.traffic;
  if (network.packets()) {
    packets = traffic.packets.mean();
    companions = traffic.packets.second_moment(true) / packets - 1;
  }
  outstanding = demand.outstanding * packets;
  spacing = sum_of(demand.regularities) / demand.total_rate();
  if (network.packet_switches() && (scenario.has_shape() || !network.levels.all.empty())) {
    const double read = traffic.request_flits.mean();
    retraced = as_real(network.transfer_cycles()) *
               (traffic.writes > 0 ? std::min(read, traffic.write_flits.mean()) : read);
  }
  if (scenario.bursty()) {
    burstiness = traffic.idle / *traffic.burst;
    burst_memory = std::max(1 / (1 / *traffic.burst + 1 / traffic.idle) - 1, 0.0);
  }
  if (traffic.streamed()) {
    const double rate = demand.total_rate() / as_real(demand.rates.size());
    const double modules = modules_in_a_run(scenario);
    const double run = traffic.run_length.second_moment(true) / traffic.run_length.mean();
    run_rate = rate * packets / modules;
    run_memory = std::max(run - modules, 0.0) / (2 * rate);
  }
}

// It is Erlang's loss formula, with a part of the time between requests taken to be constant. That
// is exact for Poisson requests, and for Bernoulli requests that stay for a constant time.
double stalling_rate(double rate, double regularity, double outstanding, double time) {
  constexpr double never = 1e-18;
  double full = 1;  // The probability of the highest count so far, among the counts up to it.
  for (std::size_t count = 0; as_real(count) < outstanding && full > never; ++count) {
    const double before = as_real(count);
    const double pause = before + 1 < outstanding ? std::max(1 - regularity, 1e-12) : 1;
    const double odds =
        full * std::max(rate * time - before * regularity, 0.0) / ((before + 1) * pause);
    if (before + 1 == outstanding) {
      return rate / (1 + odds);
    }
    full = odds / (1 + odds);
  }
  return rate;
}

}  // namespace crosspoint::network
