#include "models/network/trips.hpp"

namespace crosspoint::network {
namespace {

/// Some packets, and their times summed over them.
struct Times {
  double packets = 0;
  double waiting = 0;
  double latency = 0;

  void add(double share, const Times& others, double wait = 0, double step = 0) {
    packets += share * others.packets;
    waiting += share * (others.waiting + others.packets * wait);
    latency += share * (others.latency + others.packets * step);
  }
};

class TripTimer {
 public:
  TripTimer(const State& state, std::span<const double> factors)
      : state_(state), network_(state.network), factors_(factors), times_(state.streams.size()) {}

  /// For the requests of each stream: those that are served, and the times ahead of them.
  void follow_requests() {
    for (std::size_t stream = network_.first_reply_stream; stream-- > 0;) {
      const auto steps = network_.steps_from(stream);
      times_[stream].packets = steps.empty() && !network_.steps_to(stream).empty() ? 1 : 0;
      for (const Step& step : steps) {
        add(times_[stream], step, times_[step.to]);
      }
    }
  }

  /// For the replies of each stream: their mass, and the times behind them. Gives the share of all
  /// that arrives.
  double follow_replies() {
    double sent = 0;
    for (const ModuleClass& module : network_.modules) {
      if (module.reply_flow > 0) {
        const StreamState& replies = state_.streams[module.reply_stream];
        times_[module.reply_stream].packets = replies.mass;
        sent += replies.mass * replies.bias;
      }
    }
    double arrived = 0;
    for (std::size_t stream = network_.first_reply_stream; stream < times_.size(); ++stream) {
      for (const Step& step : network_.steps_to(stream)) {
        add(times_[stream], step, times_[step.from]);
      }
      const bool is_last = network_.steps_from(stream).empty();
      arrived += is_last ? times_[stream].packets * state_.streams[stream].bias : 0;
    }
    return ratio_or(arrived, sent, 1);
  }

  Trip trip_of(const ProcessorClass& processors) const {
    const Times& there = times_[processors.stream];
    Times back;
    std::ranges::for_each(processors.last_streams,
                          [&](std::uint32_t last) { back.add(1, times_[last]); });
    return {
        .served = there.packets,
        .waiting = ratio_or(there.waiting, there.packets) + ratio_or(back.waiting, back.packets),
        .latency = ratio_or(there.latency, there.packets) + ratio_or(back.latency, back.packets)};
  }

 private:
  /// A packet that is sent back makes the step again, and all of that time counts as waiting.
  void add(Times& sum, const Step& step, const Times& others) const {
    const TurnState& turn = state_.turns[step.turn];
    const std::uint32_t station = network_.streams[step.to].station;
    const StreamState& stream = state_.streams[step.to];
    const double latency = network_.stations[station].latency;
    const double wait = turn.wait * (factors_.empty() ? 1 : factors_[station]);
    const double visits = stream.attempts == stream.bias ? 1 : stream.attempts / stream.bias;
    // It bids again in the cycle after its refusal at the earliest.
    const bool is_source =
        network_.stations[network_.streams[step.from].station].kind == Station::Kind::origin;
    const double again = is_source ? std::max(latency, 1.0) : latency;
    // Packets that wait all get through in the end, whatever the present sweep has let pass.
    const bool stays = network_.turns[step.turn].is_patient() && !state_.at[station].overflows;
    sum.add(stays ? step.share : step.share * turn.passed, others,
            visits * wait + (visits - 1) * again, latency);
  }

  const State& state_;
  const Stations& network_;
  std::span<const double> factors_;
  std::vector<Times> times_;  ///< By stream.
};

/// The time by which the last packet of a request comes later than its mean packet. They follow
/// each other at the pace of the slowest station.
double lag_of_last_packet(const State& state) {
  const double places = state.sources.packets - 1 - state.sources.companions / 2;
  double pace = 0;
  for (std::size_t index = 0; places != 0 && index < state.at.size(); ++index) {
    pace = std::max(pace, state.at[index].transfer.mean / state.network.stations[index].servers);
  }
  return places * pace;
}

/// A return queue is an M/G/1 queue. An answer finds the processor's other requests there, which
/// are one fewer than all.
void add_return_queue(const State& state, double rate, Trip& trip) {
  const Moments service = Moments::of(*state.demand.scenario.processors.return_service, false);
  const double answers = rate * trip.completed();
  const double others = answers * (1 - 1 / state.demand.outstanding);
  const double idle = std::max(1 - answers * service.mean, 1e-9);
  trip.waiting +=
      std::min(others * service.square / (2 * idle), (state.demand.outstanding - 1) * service.mean);
  trip.latency += service.mean;
}

}  // namespace

std::vector<Trip> trips_of(const State& state, std::span<const double> factors) {
  TripTimer timer(state, factors);
  timer.follow_requests();
  const double answered = timer.follow_replies();
  const double lag = lag_of_last_packet(state);
  std::vector<Trip> trips;
  for (const ProcessorClass& each : state.network.processors) {
    Trip& trip = trips.emplace_back(timer.trip_of(each));
    trip.answered = answered;
    trip.waiting += lag;
    trip.latency += state.network.latency_at_ends;
    if (state.demand.scenario.has_return_queues()) {
      add_return_queue(state, *state.rates[trips.size() - 1], trip);
    }
  }
  return trips;
}

Trip mean_trip(const State& state, std::span<const Trip> trips) {
  Times all;
  for (std::size_t index = 0; const Trip& trip : trips) {
    const double rate = state.network.processors[index].members * *state.rates[index];
    all.add(rate * trip.completed(), {1, trip.waiting, trip.latency});
    ++index;
  }
  return {.served = all.packets / as_real(state.demand.rates.size()),
          .waiting = ratio_or(all.waiting, all.packets),
          .latency = ratio_or(all.latency, all.packets)};
}

}  // namespace crosspoint::network
