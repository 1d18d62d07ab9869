#include "sim/ticks.hpp"

#include <algorithm>
#include <cmath>

#include "scenario/link_times.hpp"
#include "scenario/platform/platform.hpp"
#include "sim/clocked/routers/timing.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The pause before a request and its service, as unweighted means over states or components.
struct MeanTimes {
  double pause = 0;
  double service = 0;
};

MeanTimes mean_times(const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  if (!scenario.programmed()) {
    return {
        processors.think ? processors.think->mean() : 1 / mean_of(processors.load, std::identity{}),
        mean_of(scenario.memories.service, std::mem_fn(&Time::mean))};
  }
  MeanTimes sums;
  double references = 0;
  for (const Program& program : processors.programs.all) {
    for (const ProgramState& state : program.states) {
      const bool is_reference = state.kind == ProgramState::Kind::reference;
      (is_reference ? sums.service : sums.pause) += state.time.mean();
      references += is_reference ? 1 : 0;
    }
  }
  return {sums.pause / references, sums.service / references};
}

/// The typical times of a system in which nothing waits. Only their order of magnitude matters.
struct Pace {
  double tick;        ///< From one request of a processor to its next.
  double round_trip;  ///< From the issue of a request until its processor has the answer.
};

/// What packets of several flits add to time_on_longest_path(). Clocked flits follow their head
/// through the switches. In continuous time a packet crosses each link whole.
double time_of_further_flits(const Scenario& scenario) {
  if (!scenario.has_flits()) {
    return 0;
  }
  const Network& network = scenario.network;
  const double further = scenario.mean_flits(Direction::requests) - 1 +
                         std::max(scenario.mean_flits(Direction::replies) - 1, 0.0);
  const std::size_t times = network.clocked() ? 1 : scenario.census().most_hops;
  return further * network.transfer_time().mean() * static_cast<double>(times);
}

Pace pace_of(const Scenario& scenario) {
  if (scenario.is_machine()) {
    // A customer that never waits takes about one service of each bank for a transaction.
    const Machine& machine = scenario.machine;
    double lap = 0;
    for (const TransactionClass& each : machine.classes) {
      const auto time_at = [&](const Bank& bank) {
        const Visit& visit = each.visits[static_cast<std::size_t>(&bank - machine.banks.data())];
        return visit.service.mean() / bank.mean_speed() + visit.transfer_mean();
      };
      lap += each.share * static_cast<double>(each.visits.size()) * mean_of(machine.banks, time_at);
    }
    return {.tick = lap, .round_trip = lap};
  }
  const auto [pause, service] = mean_times(scenario);
  const Processors& processors = scenario.processors;
  const double path = time_on_longest_path(scenario) + time_of_further_flits(scenario);
  const double latency = scenario.memories.latency +
                         (scenario.has_return_queues() ? processors.return_service->mean() : 0);
  // Outstanding requests wait out their latencies side by side.
  const double own_latency = latency / static_cast<double>(processors.most_outstanding());
  const double own_time = pause + processors.switching();
  return {.tick = processors.stalls() ? own_time + service + path + own_latency : pause,
          .round_trip = service * scenario.traffic.packets.mean() + path + latency};
}

}  // namespace

double time_on_longest_path(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (const auto& platform = network.platform) {
    return platform->round_trip(platform->requests.size() - 1,
                                static_cast<double>(network.request_size),
                                static_cast<double>(network.reply_size));
  }
  if (!network.carries_packets()) {
    return 0;
  }
  const Census census = scenario.census();
  const double ways = network.replies ? 2 : 1;
  if (network.wormhole()) {
    const std::size_t latency = std::max(network.link_delay, census.longest_delay);
    return ways * static_cast<double>(
                      head_time(network, census.most_hops, (census.most_hops - 1) * latency));
  }
  if (network.clocked() && census.longest_delay == 0) {
    return ways * static_cast<double>(time_on_path(network, census.most_hops));
  }
  const std::size_t slowest_hop =
      std::max(network.hop_time(), network.hop_time(census.longest_delay));
  const double hop =
      network.clocked() ? static_cast<double>(slowest_hop) : network.transfer_time().mean();
  return hop * static_cast<double>(census.most_hops) * ways;
}

Ticks::Ticks(const Scenario& scenario) {
  const RunControl& run = scenario.run;
  if (!scenario.network.clocked()) {
    duration = pace_of(scenario).tick;
    duration = run.length ? *run.length / std::ceil(*run.length / duration) : duration;
  }
  constexpr double just_below_one = 1 - 1e-14;  // A rounding error must not add a whole tick.
  constexpr double most_ticks = 1e18;  // It fits 64 bits, and engine_obstacle() refuses it.
  const auto in_ticks = [&](const std::optional<double>& time) -> std::optional<std::uint64_t> {
    return time ? std::optional(static_cast<std::uint64_t>(
                      std::min(std::ceil(*time / duration * just_below_one), most_ticks)))
                : std::nullopt;
  };
  warmup = in_ticks(run.warmup);
  length = in_ticks(run.length);
  budget = in_ticks(run.budget);
}

double empty_round_trip(const Scenario& scenario) {
  return pace_of(scenario).round_trip;
}

double time_between_requests(const Scenario& scenario) {
  const auto outstanding = static_cast<double>(scenario.processors.most_outstanding());
  const double pause = mean_times(scenario).pause + scenario.processors.switching();
  const double round_trip = empty_round_trip(scenario);
  return outstanding == 1 ? pause + round_trip : std::max(pause, round_trip / outstanding);
}

double delay_resolution(const Scenario& scenario) {
  // The delay in an empty system then falls among the steps that the histogram keeps exactly.
  constexpr double steps_in_round_trip = 500;
  return scenario.network.clocked() ? 1 : empty_round_trip(scenario) / steps_in_round_trip;
}

}  // namespace crosspoint
