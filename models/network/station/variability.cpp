// With arrivals at the rate r and the index of dispersion I, and a service S, the mean wait is
//
//   (r E[S^2] + S (I - 1)) / (2 (1 - r S))
//
// both for Poisson arrivals and for independent batches in slots. Its numerator is called the
// `clutter` here. Queues leave the long-run dispersion of a flow as it is, so I is that of the
// processors. But the link before has made some of this wait already, namely what each input's
// packets would wait for each other there. That part is taken off.
#include "models/network/station/variability.hpp"

#include <numeric>

namespace crosspoint::network {
namespace {

class Variability {
 public:
  Variability(const State& state, std::size_t index)
      : state_(state),
        sources_(state.sources),
        station_(state.network.stations[index]),
        own_(state.at[index]),
        servers_(station_.servers * station_.ways),
        pace_(own_.service * (1 / servers_)),
        rate_(std::min(own_.bids * station_.ways, 1 / pace_.mean)),
        utilization_(std::min(rate_ * pace_.mean, 1.0)),
        jitter_(own_.reply_waits + 2 * own_.reply_latency.deviation()) {}

  /// A head never waits for its own input, and the packets behind it do not count here.
  double at_gate() const {
    const double residual = own_.service.square / own_.service.mean;
    const double own = std::max(std::lerp(1 / own_.senders, 1, retraced(residual)),
                                station_.concentration * spacing(residual) / residual);
    return (1 + own_.service.variation()) * std::max(1 - own, 0.0) / 2;
  }

  /// A burst counts for as long as the queue remembers it. That time grows with the variability,
  /// and is taken half way between that without bursts and that with them.
  double at_queue() const {
    const double calm = at_queue(0);
    if (sources_.burst_memory == 0 && sources_.run_memory == 0) {
      return calm;
    }
    const double idle = std::max(1 - utilization_, 1e-5);
    return at_queue(std::midpoint(calm, *own_.variability) * pace_.mean / (idle * idle));
  }

 private:
  struct Input {
    double share = 0;   ///< Of the station's packets, over all inputs like it.
    double waited = 0;  ///< The clutter of its own packets on its link.
    double trains = 0;  ///< What comes back of that, since the link sends them back to back.
  };

  double at_queue(double memory) const {
    const double variance = rate_ * pace_.mean * pace_.mean * pace_.variation();
    double arrivals = clutter(rate_, station_.concentration, pace_, servers_, memory) - variance;
    double trains = 0;
    for (const std::uint32_t turn : station_.turns_in) {
      const Input each = input(turn, memory);
      arrivals -= each.share * each.waited;
      trains += each.share * each.trains;
    }
    // Arrivals can be too smooth to need more than some of the servers, but never smoother still.
    const double total = std::max(arrivals, servers_ > 1 ? 0 : -variance) + variance + trains;
    return total / (2 * utilization_ * pace_.mean) + coupling();
  }

  /// Queues that wait for the same stations fill together, and then drain more slowly than one
  /// alone. That takes a backlog, which a limit on the places cuts short.
  double coupling() const {
    return own_.places == HUGE_VAL ? own_.coupling / (own_.lanes * own_.service.mean) : 0;
  }

  double busy_period() const { return pace_.mean / std::max(1 - utilization_, 1e-9); }

  /// The time by which two packets of one processor keep apart, as far as the station can tell.
  /// With one outstanding request they never meet, which is worth `residual`.
  double spacing(double residual) const {
    const double in_step = busy_period() / (busy_period() + 2 * jitter_);
    const double issued = sources_.spacing * in_step * own_.first_tries * own_.first_tries;
    const double horizon = std::max(residual, busy_period());
    return std::lerp(std::min(issued, horizon), locked(residual), 1 / sources_.outstanding);
  }

  /// A processor that loses a conflict stays later for good. With constant times, each so finds a
  /// part of its think time that is its own, until random waits and services shift it.
  double locked(double residual) const {
    const double shift = state_.waiting + 2 * own_.service.deviation() +
                         2 * state_.demand.services.front().deviation();
    return residual * std::max(sources_.spacing / (residual + 2 * shift), 1.0);
  }

  /// Replies that retrace their requests keep the distance which those had on the same link, unless
  /// they have fallen out of step within a busy period. It gives the share of `residual` that this
  /// saves.
  double retraced(double residual) const {
    const double apart = station_.carries_replies ? std::min(sources_.retraced, residual) : 0;
    const double span = apart / std::max(1 - utilization_, 1e-3);
    return apart / residual * ratio_or(span, span + 2 * jitter_);
  }

  /// What bursts and runs add to the index of dispersion of a processor's flow. Stalls slow a run
  /// down, and keep it from piling up.
  double swings(double flow, double memory) const {
    const auto remembered = [&](double time) { return ratio_or(time * memory, time + memory); };
    const double issuing = state_.issuing;
    const double surplus = issuing * std::max(issuing * sources_.run_rate - flow, 0.0);
    return 2 * (flow * sources_.burstiness * remembered(sources_.burst_memory) +
                surplus * remembered(ratio_or(sources_.run_memory, issuing)));
  }

  double clutter(double rate, double concentration, Moments time, double servers,
                 double memory) const {
    const double residual = servers * time.square / time.mean;
    const double apart = std::lerp(concentration * spacing(residual), residual, retraced(residual));
    return rate * time.square +
           time.mean * (sources_.companions + swings(rate * concentration, memory) - rate * apart);
  }

  /// The time by which a station spaces its packets. A random time spaces them only by its regular
  /// part, unless it is the packet's length, and so the same at this station.
  Moments spaced_by(const Station& sender) const {
    const Moments time = sender.transfer;
    if (state_.clocked() && sender.servers == 1 && time == station_.transfer) {
      return time;
    }
    const double cycle = state_.clocked() ? 1 : 0;
    const double rest = time.mean - cycle;
    const double variance = time.deviation() * time.deviation();
    const double regular = rest > 0 ? cycle + std::max(rest - variance / rest, 0.0) : time.mean;
    return Moments::constant(std::min(regular, own_.service.mean));
  }

  Input input(std::uint32_t turn, double memory) const {
    const Station& sender = state_.sender_of(turn);
    const Moments spaced = spaced_by(sender);
    if (spaced.mean <= 0 || state_.turns[turn].bids <= 0) {
      return {};
    }
    const double slower = std::max(spaced.mean / pace_.mean, 1.0);
    const Moments time = spaced * (1 / slower);
    const double rate = rate_ * state_.flow_of(turn) / own_.bids;
    const double alone =
        std::max(clutter(rate, sender.concentration, time, 1, memory), 0.0) / sender.servers;
    const double others = std::max(utilization_ - rate * spaced.mean, 0.0);
    return {state_.turns[turn].bids / (own_.bids * station_.members), alone * slower,
            alone * others * weight_of_trains(turn, rate * time.mean)};
  }

  /// A whole train counts in full. One that a switch has split counts 4/5 of its first-order effect
  /// (Kruskal, Snir and Weiss 1988). A sender that is held up instead of idle sends none.
  double weight_of_trains(std::uint32_t turn, double busy) const {
    constexpr double once_split = 0.8;
    const StationState& sender = state_.before(turn);
    const double flow = state_.flow_of(turn);
    const double kept = std::min(ratio_or(flow * station_.ways, sender.carried), 1.0);
    const double held = flow * state_.turns[turn].hold.mean / sender.lanes;
    const double pressed = kept * ratio_or(held, held + std::max(1 - sender.utilization, 0.0));
    return (1 - pressed) *
           std::lerp(once_split, 1 / std::max(1 - busy, 1e-9), std::max(2 * kept - 1, 0.0));
  }

  const State& state_;
  const Sources& sources_;
  const Station& station_;
  const StationState& own_;
  double servers_;
  Moments pace_;  ///< The service of one server that is as fast as all together.
  double rate_;   ///< At most what it can serve.
  double utilization_;
  double jitter_;  ///< By which a reply is typically out of step with its request.
};

}  // namespace

double variability_of(const State& state, std::size_t station) {
  const Variability variability(state, station);
  return state.network.stations[station].is_gate() ? variability.at_gate() : variability.at_queue();
}

}  // namespace crosspoint::network
