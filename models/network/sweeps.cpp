#include "models/network/sweeps.hpp"

#include <numeric>

#include "models/network/flows.hpp"
#include "models/network/station/congestion.hpp"
#include "models/network/station/service.hpp"
#include "models/network/trips.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint::network {
namespace {

void find_waits(State& state) {
  for (std::size_t index = state.at.size(); index-- > 0;) {
    if (state.network.stations[index].kind != Station::Kind::origin) {
      update_service(state, index);
      update_waits(state, index);
    }
  }
}

/// Unequal waits bunch up the answers to evenly spaced requests. Exponential ones undo half of the
/// spacing. A processor that always stalls has none to lose.
double regularity_of(const Demand& demand, std::size_t processor, const Trip& trip) {
  const double issuing = ratio_or(demand.outstanding, demand.rates[processor] * trip.delay(), 1);
  const double random = std::clamp(ratio_or(trip.waiting, trip.delay()), 0.0, 1.0);
  return demand.regularities[processor] * (1 - random / 2 * std::min(issuing, 1.0));
}

/// Little's law over the outstanding requests of each processor.
void slow_processors(State& state, std::span<const Trip> trips) {
  const Demand& demand = state.demand;
  const Network& network = demand.scenario.network;
  // A clocked processor issues again in the cycle of a reply, or in the one after a service.
  const double unstalled = network.clocked() && !network.service_overlaps_path() ? 1 : 0;
  double requests = 0;
  for (std::size_t index = 0; const ProcessorClass& each : state.network.processors) {
    const Trip& trip = trips[index];
    const double rate =
        stalling_rate(demand.rates[each.example], regularity_of(demand, each.example, trip),
                      demand.outstanding, std::min(trip.served, 1.0) * (trip.delay() - unstalled));
    const double distance = state.rates[index++].move_to(rate);
    state.imbalance = std::max(state.imbalance, distance);
    requests += each.members * rate;
  }
  state.round_trip = demand.outstanding * as_real(demand.rates.size()) / requests;
  state.issuing = std::min(requests / demand.total_rate(), 1.0);
}

/// Tells the replies which processors are served more often than the others.
void aim_replies(State& state, std::span<const Trip> trips, double throughput) {
  const Demand& demand = state.demand;
  const double usual = throughput * as_real(demand.rates.size()) / demand.total_rate();
  for (std::size_t index = 0; const ProcessorClass& each : state.network.processors) {
    const double own =
        ratio_or(*state.rates[index] * trips[index].completed(), demand.rates[each.example]);
    for (const std::uint32_t last : each.last_streams) {
      state.streams[last].attempts = state.streams[last].bias =
          std::max(ratio_or(own, usual), 1e-100);
    }
    ++index;
  }
}

Trip sweep_back(State& state) {
  find_waits(state);
  const std::vector<Trip> trips = trips_of(state);
  if (state.demand.stalls()) {
    slow_processors(state, trips);
  }
  const Trip mean = mean_trip(state, trips);
  state.waiting = mean.waiting;
  aim_replies(state, trips, mean.served);
  count_attempts(state);
  return mean;
}

/// Near a limit, such as a station that is always busy, some unknowns creep on without changing the
/// results. Those count as settled once they have stayed put for a while.
class Standstill {
 public:
  bool is_reached(const State& state, const Trip& now) {
    constexpr double still = 1e-3;
    constexpr double conserved = 0.02;
    constexpr std::size_t long_enough = 30;
    const auto moved = [](double value, double before) {
      return std::abs(value - before) > still * before;
    };
    if (moved(now.served, before_.served) ||
        (!state.is_saturated() && moved(now.delay(), before_.delay()))) {
      before_ = now;
      sweeps_ = 0;
    }
    return ++sweeps_ >= long_enough && (state.imbalance < conserved || state.is_saturated());
  }

 private:
  Trip before_;
  std::size_t sweeps_ = 0;
};

/// The highest utilization that packets which are never lost ask of a station.
double pressure_of(const State& state) {
  double highest = 0;
  for (std::size_t index = 0; const StationState& each : state.at) {
    highest = std::max(
        highest, each.patient_bids * each.service.mean / state.network.stations[index++].servers);
  }
  return highest;
}

}  // namespace

bool settle(State& state) {
  constexpr double tolerance = 1e-6;
  constexpr std::size_t most_sweeps = 1000;
  sweep_back(state);
  Standstill standstill;
  for (std::size_t sweep = 0; sweep < most_sweeps; ++sweep) {
    throw_if_cancelled();
    state.change = state.imbalance = 0;
    carry_flows(state);
    const Trip mean = sweep_back(state);
    if (!std::isfinite(mean.served + mean.delay())) {
      return false;
    }
    if ((sweep > 1 && std::max(state.change, state.imbalance) < tolerance) ||
        standstill.is_reached(state, mean)) {
      return true;
    }
  }
  return false;
}

// An overloaded system often carries just its saturation load, so that is tried before bisection.
double saturating_scale(const Demand& demand, const Stations& network) {
  constexpr double precision = 2e-3;
  constexpr int guesses = 3;
  const double bound = 1 / busiest_without_waits(demand, network);
  double low = 0;
  double high = bound;
  double scale = bound * (1 - precision / 10);
  for (int step = 0; high - low > precision * high; ++step) {
    State trial(demand, network, scale);
    const bool holds = settle(trial) && !trial.is_saturated();
    (holds ? low : high) = scale;
    const double guess = scale / pressure_of(trial) * (1 + (holds ? 0.45 : -0.45) * precision);
    const bool is_likely = step < guesses && guess > std::max(low, high / 3) && guess < high;
    scale = is_likely ? guess : std::midpoint(low, high);
  }
  return high == bound ? bound : std::midpoint(low, high);
}

}  // namespace crosspoint::network
