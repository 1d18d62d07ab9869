// The queue at one input of a switch: how long it is, and which outputs its packets want.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace crosspoint::joint {

/// What becomes of a refused head. With `stays_as_new` it stays, but draws its output anew.
enum class Refused { stays, rotates, leaves, stays_as_new };

/// The direction of an empty queue's head.
inline constexpr std::size_t no_bid = 2;

/// A transition between two numbered states.
struct Move {
  std::size_t from;
  std::size_t to;
  double probability;
};

/// The moves of one cycle: first for a refused or absent head, and then for a granted one.
using InputMoves = std::array<std::vector<Move>, 2>;

/// The probabilities of 0, 1, 2 and 3 arrivals.
using Arrivals = std::array<double, 4>;

/// How packets arrive at a queue.
struct ArrivalProcess {
  /// By the length at the start of the cycle, and by whether the head has left.
  std::vector<std::array<Arrivals, 2>> arrivals;
  double upper_share = 0;  ///< The share of the packets that want output 0.
  /// The probability that a further packet waits behind a queue whose slots are all taken.
  double backlog = 0;
};

class InputQueue {
 public:
  struct State {
    std::size_t length = 0;
    std::size_t direction = no_bid;
    std::size_t lower_behind = 0;  ///< Packets for output 1 behind the head, if the queue rotates.
  };

  InputQueue(std::size_t slots, Refused refused) : slots_(slots), refused_(refused), states_(1) {
    for (std::size_t length = 1; length <= slots; ++length) {
      for (std::size_t lower = 0; lower < (refused == Refused::rotates ? length : 1); ++lower) {
        states_.push_back({length, 0, lower});
        states_.push_back({length, 1, lower});
      }
    }
  }

  static std::size_t states_of(std::size_t slots, Refused refused) {
    return 1 + slots * (refused == Refused::rotates ? slots + 1 : 2);
  }

  std::size_t slots() const { return slots_; }
  const std::vector<State>& states() const { return states_; }
  bool leaves(bool granted) const { return granted || refused_ == Refused::leaves; }

  void list_moves(const ArrivalProcess& process, InputMoves& moves) const {
    std::vector<double> row(states_.size());
    for (const bool granted : {false, true}) {
      std::vector<Move>& list = moves[granted ? 1 : 0];
      list.clear();
      for (std::size_t from = granted ? 1 : 0; from < states_.size(); ++from) {
        const std::size_t length = states_[from].length;
        const Arrivals& arrivals = process.arrivals[length][length > 0 && leaves(granted) ? 1 : 0];
        const double backlog = length == slots_ ? process.backlog : 0;
        advance_head(states_[from], granted, process.upper_share,
                     [&](const State& state, double probability) {
                       append(state, 1, probability * backlog, process.upper_share, row);
                       for (std::size_t packets = 0; packets < arrivals.size(); ++packets) {
                         append(state, packets, probability * (1 - backlog) * arrivals[packets],
                                process.upper_share, row);
                       }
                     });
        drain(row, from, list);
      }
    }
  }

 private:
  std::size_t number_of(const State& state) const {
    return state.length == 0
               ? 0
               : states_of(state.length - 1, refused_) + 2 * state.lower_behind + state.direction;
  }

  /// Calls `next` with each state that can follow a grant or a refusal, and its probability.
  void advance_head(State state, bool granted, double upper_share, const auto& next) const {
    const bool gone = state.length > 0 && leaves(granted);
    const std::size_t behind = state.length > 0 ? state.length - 1 : 0;
    if (!gone && (state.length == 0 || refused_ == Refused::stays ||
                  (refused_ == Refused::rotates && behind == 0))) {
      next(state, 1.0);
    } else if (gone && behind == 0) {
      next(State{}, 1.0);
    } else if (refused_ == Refused::rotates) {
      // The order behind the head is not kept, so any of those packets comes next.
      const double lower = static_cast<double>(state.lower_behind) / static_cast<double>(behind);
      const std::size_t lower_after = state.lower_behind + (gone ? 0 : state.direction);
      next(State{gone ? behind : state.length, 0, lower_after}, 1 - lower);
      next(State{gone ? behind : state.length, 1, lower_after - 1}, lower);
    } else {
      next(State{gone ? behind : state.length, 0}, upper_share);
      next(State{gone ? behind : state.length, 1}, 1 - upper_share);
    }
  }

  /// Adds `probability` to the states in `row` that the arrival of `packets` leads to.
  void append(State state, std::size_t packets, double probability, double upper_share,
              std::span<double> row) const {
    packets = std::min(packets, slots_ - state.length);
    if (probability <= 0) {
      return;
    }
    if (packets == 0 || (state.length > 0 && refused_ != Refused::rotates)) {
      state.length += packets;
      row[number_of(state)] += probability;
      return;
    }
    for (const std::size_t direction : {0U, 1U}) {
      const State longer = state.length == 0 ? State{1, direction}
                                             : State{state.length + 1, state.direction,
                                                     state.lower_behind + direction};
      append(longer, packets - 1, probability * (direction == 0 ? upper_share : 1 - upper_share),
             upper_share, row);
    }
  }

  /// Lists the moves in `row`, and leaves it all zeros.
  static void drain(std::vector<double>& row, std::size_t from, std::vector<Move>& list) {
    for (std::size_t to = 0; to < row.size(); ++to) {
      if (row[to] > 0) {
        list.push_back({from, to, row[to]});
        row[to] = 0;
      }
    }
  }

  std::size_t slots_;
  Refused refused_;
  std::vector<State> states_;
};

}  // namespace crosspoint::joint
