// A wait with the mean w is taken to be 0, or else exponential. As in an M/G/1 queue whose service
// has the mean residual R, it is not 0 with the probability w / (w + R).
#include "models/programs/references.hpp"

#include <numeric>

#include "models/numerics/boost_math.hpp"

namespace crosspoint {
namespace {

/// The mean of the part of a gamma distributed time that lies beyond `limit`.
double mean_beyond(double limit, double mean, double variance) {
  const double shape = network::ratio_or(mean * mean, variance, HUGE_VAL);
  if (shape > 1e4 || limit > 100 * (mean + variance / mean)) {
    return std::max(mean - limit, 0.0);
  }
  const double scaled = shape * limit / mean;
  return std::max(mean * (1 - gamma_p(shape + 1, scaled)) - limit * (1 - gamma_p(shape, scaled)),
                  0.0);
}

/// By how many deviations the longest of some exponential times exceeds their mean.
double excess_of_longest(std::size_t count) {
  double sum = 0;
  for (std::size_t rank = 2; rank <= count; ++rank) {
    sum += 1 / static_cast<double>(rank);
  }
  return sum;
}

/// The part of the transit that comes before the service.
double way_out(const Scenario& scenario, Transit transit) {
  const double after =
      scenario.memories.latency + scenario.processors.return_service.value_or(Time::of(0)).mean();
  const double ways = scenario.network.replied() ? 2 : 1;
  return std::max(transit.delay + transit.restart - after, 0.0) / ways;
}

/// A request that reaches its module a `spare` time before it is needed. It passes only those that
/// are less early. Behind its peers it is served just when it would have been without a lookahead,
/// and holds the module for what would have been an idle spell.
struct Earliness {
  Earliness(double spare, double peers, double wait, Moments service) : waiting(wait) {
    if (spare <= 0) {
      return;
    }
    const double when_waiting = wait + service.square / (2 * service.mean);
    const double busy = wait / when_waiting;
    const double late_alone = wait * std::exp(-spare / when_waiting);
    const double idle_spell =
        busy > 0 ? -std::expm1(-spare * busy / service.mean) * service.mean / busy : spare;
    hold = std::lerp(spare - wait + late_alone, (1 - busy) * idle_spell, peers);
    waiting = spare - hold + std::lerp(late_alone, wait, peers);
  }

  double hold = 0;
  double waiting;  ///< Until it has its module.
};

}  // namespace

Reference::Reference(const Scenario& scenario, const ProgramClass& group, const ProgramState& state,
                     Transit transit, double wait, Lead lead)
    : waiting(wait) {
  const bool clocked = scenario.network.clocked();
  const Moments service = group.service_of(state, clocked);
  const double residual = service.square / (2 * service.mean);
  const auto others = static_cast<double>(state.requests - 1);
  const double issuing = clocked ? others / 2 : 0;  // The mean request is issued this much later.
  const double alone = service.mean + wait + transit.delay + transit.restart;
  variance = service.square - service.mean * service.mean + wait * (wait + 2 * residual);
  if (serves_requests_in_turn(scenario)) {
    waiting += others / 2 * (service.mean + wait) - issuing;
    stay = alone + others * (service.mean + wait);
    variance *= others + 1;
  } else {
    const std::vector<double> shares = group.shares_of(state);
    const double same = std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0);
    const double behind_own = same * std::max(others / 2 * service.mean - issuing, 0.0);
    const double spread =
        std::sqrt(std::max(variance, 0.0) + behind_own * service.mean * (1 - same));
    const double busiest =
        std::max((others + 1) * std::ranges::max(shares) - 1, 0.0) * service.mean;
    waiting += behind_own;
    stay = alone +
           std::max(busiest, behind_own + issuing +
                                 std::hypot(issuing, spread * excess_of_longest(state.requests)));
  }
  if (state.holds_module) {
    const Earliness early(lead.time - way_out(scenario, transit), lead.peers, wait, service);
    // Of requests that follow each other only the first holds its module. The others wait for it.
    hold = serves_requests_in_turn(scenario) ? early.hold / (others + 1) : early.hold;
    waiting += early.waiting - wait + early.hold - hold;
    stay -= lead.time - (early.hold + early.waiting - wait);
  } else if (lead.time > 0) {
    stay = mean_beyond(lead.time, stay, variance);
  }
  delay = service.mean + hold + waiting + transit.delay;
}

}  // namespace crosspoint
