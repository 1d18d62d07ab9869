#include "sim/ticks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "scenario/platform/platform.hpp"

namespace crosspoint {
namespace {

/// Plain means over the states and modules will do: only the order of magnitude matters.
struct Scales {
  double pause = 0;
  double service = 0;
};

double mean_of(const auto& items, auto value_of) {
  return std::transform_reduce(items.begin(), items.end(), 0.0, std::plus{}, value_of) /
         static_cast<double>(items.size());
}

Scales scales_of(const Scenario& scenario) {
  if (!scenario.programmed()) {
    const Processors& processors = scenario.processors;
    return {
        processors.think ? processors.think->mean() : 1 / mean_of(processors.load, std::identity{}),
        mean_of(scenario.memories.service, std::mem_fn(&Time::mean))};
  }
  Scales sums;
  double references = 0;
  for (const Program& program : scenario.processors.programs.all) {
    for (const ProgramState& state : program.states) {
      const bool is_reference = state.kind == ProgramState::Kind::reference;
      (is_reference ? sums.service : sums.pause) += state.time.mean();
      references += is_reference ? 1 : 0;
    }
  }
  return {sums.pause / references, sums.service / references};
}

double mean_service(const Scenario& scenario) {
  return scenario.programmed() ? scales_of(scenario).service
                               : mean_of(scenario.memories.service, std::mem_fn(&Time::mean));
}

double transit_time(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (const auto& platform = network.platform) {
    return platform->round_trip(platform->requests.size() - 1,
                                static_cast<double>(network.request_size),
                                static_cast<double>(network.reply_size));
  }
  return network.has_transfers()
             ? network.transfer_time().mean() * static_cast<double>(scenario.shape().stages()) *
                   (network.replies ? 2 : 1)
             : 0;
}

double natural_tick(const Scenario& scenario) {
  if (scenario.machine.present()) {
    const auto& banks = scenario.machine.banks;
    return static_cast<double>(banks.size()) *
           mean_of(banks, [](const Bank& bank) { return bank.service.mean(); });
  }
  const auto [pause, service] = scales_of(scenario);
  return scenario.processors.stalls() ? pause + service + transit_time(scenario) : pause;
}

}  // namespace

Ticks::Ticks(const Scenario& scenario) {
  const RunControl& run = scenario.run;
  if (!scenario.network.clocked()) {
    duration = natural_tick(scenario);
    duration = run.length ? *run.length / std::ceil(*run.length / duration) : duration;
  }
  const auto in_ticks = [&](const std::optional<double>& time) -> std::optional<std::uint64_t> {
    // Not by the last digit of a division; and within range, for whoever checks it.
    return time ? std::optional(static_cast<std::uint64_t>(
                      std::min(std::ceil(*time / duration * (1 - 1e-14)), 1e18)))
                : std::nullopt;
  };
  warmup = in_ticks(run.warmup);
  length = in_ticks(run.length);
  budget = in_ticks(run.budget);
}

double empty_round_trip(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (scenario.machine.present()) {
    return natural_tick(scenario);
  }
  const double service = mean_service(scenario);
  if (!network.clocked()) {
    return service + transit_time(scenario);
  }
  const std::size_t one_way =
      network.packets() ? scenario.shape().stages() * network.hop_time() : 0;
  return service * scenario.traffic.packets.mean() +
         static_cast<double>(network.replied() ? 2 * one_way : one_way);
}

double delay_resolution(const Scenario& scenario) {
  if (scenario.network.clocked()) {
    return 1;
  }
  // The delay in an empty system then falls among the steps that the histogram keeps exactly.
  return (scenario.machine.present() ? natural_tick(scenario)
                                     : scales_of(scenario).service + transit_time(scenario)) /
         500;
}

}  // namespace crosspoint
