// The queue at one input of a switch: how long it is, and which outputs its packets want.
#pragma once

#include <array>
#include <cstddef>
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

    bool operator==(const State&) const = default;
  };

  InputQueue(std::size_t slots, Refused refused);

  static std::size_t states_of(std::size_t slots, Refused refused) {
    return 1 + slots * (refused == Refused::rotates ? slots + 1 : 2);
  }

  std::size_t slots() const { return slots_; }
  const std::vector<State>& states() const { return states_; }
  bool leaves(bool granted) const { return granted || refused_ == Refused::leaves; }

  void list_moves(const ArrivalProcess& process, InputMoves& moves) const;

 private:
  std::size_t number_of(const State& state) const;
  /// Calls `next` with each state that can follow a grant or a refusal, and its probability.
  void advance_head(State state, bool granted, double upper_share, const auto& next) const;
  /// Adds `probability` to the states in `row` that the arrival of `packets` leads to.
  void append(State state, std::size_t packets, double probability, double upper_share,
              std::span<double> row) const;

  std::size_t slots_;
  Refused refused_;
  std::vector<State> states_;
};

}  // namespace crosspoint::joint
