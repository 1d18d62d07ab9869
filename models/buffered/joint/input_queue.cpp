#include "models/buffered/joint/input_queue.hpp"

#include <algorithm>

namespace crosspoint::joint {
namespace {

/// Lists the moves in `row`, and leaves it all zeros.
void drain(std::vector<double>& row, std::size_t from, std::vector<Move>& list) {
  for (std::size_t to = 0; to < row.size(); ++to) {
    if (row[to] > 0) {
      list.push_back({from, to, row[to]});
      row[to] = 0;
    }
  }
}

}  // namespace

InputQueue::InputQueue(std::size_t slots, Refused refused)
    : slots_(slots), refused_(refused), states_(1) {
  for (std::size_t length = 1; length <= slots; ++length) {
    for (std::size_t lower = 0; lower < (refused == Refused::rotates ? length : 1); ++lower) {
      states_.push_back({length, 0, lower});
      states_.push_back({length, 1, lower});
    }
  }
}

std::size_t InputQueue::number_of(const State& state) const {
  return state.length == 0
             ? 0
             : states_of(state.length - 1, refused_) + 2 * state.lower_behind + state.direction;
}

void InputQueue::advance_head(State state, bool granted, double upper_share,
                              const auto& next) const {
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

void InputQueue::append(State state, std::size_t packets, double probability, double upper_share,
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

void InputQueue::list_moves(const ArrivalProcess& process, InputMoves& moves) const {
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

}  // namespace crosspoint::joint
