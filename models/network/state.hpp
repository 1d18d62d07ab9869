// The unknowns of the model, which the sweeps of settle() bring into agreement.
#pragma once

#include "models/network/layout/stations.hpp"
#include "models/network/sources.hpp"
#include "models/numerics/relaxed.hpp"

namespace crosspoint::network {

struct TurnState {
  double bids = 0;        ///< Per cycle, repeats included.
  double passed = 1;      ///< The share of its packets that is neither lost nor left behind.
  Relaxed acceptance{1};  ///< The share of its bids that is not sent back to start again.
  double wait = 0;        ///< Until its service at the next station begins.
  Moments hold;           ///< What it adds to the service at the station that it leaves.
  /// By how much that grows when all senders have a backlog together, for one sender's part in it.
  double coupling = 0;
};

/// All of it is for one member.
struct StationState {
  // What the stations before it send.
  double bids = 0;
  double patient_bids = 0;  ///< The bids that wait or return if they are refused.
  double carried = 0;
  double first_tries = 1;  ///< The share of its packets that have not been sent back before.
  double senders = 1;      ///< The number of equal heads that those which bid for it are worth.
  Moments reply_latency;   ///< What a reply has behind it here, in an empty system.
  double reply_waits = 0;  ///< What it has waited besides, from the arrival at its module on.

  // What the stations after it do to its packets.
  Moments transfer;
  Moments hold;         ///< For which a head is held up.
  Moments service;      ///< For which a packet holds a server.
  double coupling = 0;  ///< The mean over its turns.
  Relaxed stretch{1};   ///< The factor by which an allocator's failures lengthen its transfers.
  Relaxed heads{1};
  double lanes = 1;  ///< The heads that must be held up at once to stop it.
  Relaxed slots{HUGE_VAL};
  double places = HUGE_VAL;  ///< Those slots, less the ones in the credit loop.
  double content_ahead = 0;  ///< Its packets at the next stations.

  // What its chain makes of both.
  Relaxed variability{1};
  double offered = 0;  ///< The last Chain::patient.
  double utilization = 0;
  double queued = 0;   ///< The mean number of packets that wait in its places.
  double blocked = 0;  ///< The mean number that wait for a place.
  Relaxed wait_inside;
  Relaxed wait_outside;
  Relaxed ahead_outside;
  bool overflows = false;  ///< Whether its queue grows without end.
};

/// The packets per cycle of a stream are its `mass` times its `attempts`.
struct StreamState {
  double mass = 0;
  /// For replies, how much more often their processors are served than the routes assume.
  double bias = 1;
  double attempts = 1;  ///< Per packet that gets through, times the bias.
  double unmerged = 1;  ///< The share of its arrivals that does not combine with another.
};

struct State {
  /// Both must outlive it. The processors issue at `scale` times their Demand::rates.
  State(const Demand& its_demand, const Stations& its_network, double scale = 1);

  /// The bids on one member of a turn.
  double flow_of(std::size_t turn) const { return turns[turn].bids / network.turns[turn].members; }
  /// The share of its sender's packets that takes one member of a turn.
  double share_of(std::size_t turn) const {
    return std::min(ratio_or(flow_of(turn), before(turn).carried), 1.0);
  }
  const Station& sender_of(std::size_t turn) const {
    return network.stations[network.turns[turn].from];
  }
  const StationState& before(std::size_t turn) const { return at[network.turns[turn].from]; }
  const StationState& after(std::size_t turn) const { return at[network.turns[turn].to]; }
  bool clocked() const { return demand.scenario.network.clocked(); }
  bool is_saturated() const { return std::ranges::any_of(at, &StationState::overflows); }

  /// The mean of `value(turn)` over the bids for a station.
  double over_inputs(std::size_t station, const auto& value) const {
    double sum = 0;
    for (const std::uint32_t turn : network.stations[station].turns_in) {
      sum += turns[turn].bids * value(turn);
    }
    return ratio_or(sum, at[station].bids * network.stations[station].members);
  }

  void move(Relaxed& unknown, double target, double unit = 0) {
    change = std::max(change, unknown.move_to(target, unit));
  }

  const Demand& demand;
  const Stations& network;
  Sources sources;
  std::vector<TurnState> turns;
  std::vector<StationState> at;
  std::vector<StreamState> streams;
  std::vector<Relaxed> rates;  ///< Of the requests of one processor of each class.
  double waiting = 0;          ///< The waits of a request, over its whole way.
  double round_trip = 1;       ///< In which a stalling processor uses each of its requests once.
  double issuing = 1;          ///< The share of their time in which the processors do not stall.
  double change = 0;           ///< The largest relative one in this sweep.
  double imbalance = 0;        ///< The largest share of a flow that this sweep has not conserved.
};

}  // namespace crosspoint::network
