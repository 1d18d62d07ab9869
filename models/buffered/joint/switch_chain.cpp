#include "models/buffered/joint/switch_chain.hpp"

#include <algorithm>

namespace crosspoint::joint {
namespace {

/// Bit 0 of an outcome is a grant to the lower input, and bit 1 to the upper.
constexpr std::size_t outcomes = 4;
/// A head wants output 0, output 1 or none, so two heads make nine pairs.
constexpr std::size_t direction_pairs = 9;

void add_scaled(const double* __restrict from, double factor, double* __restrict to,
                std::size_t count) {
  for (std::size_t index = 0; index < count; ++index) {
    to[index] += factor * from[index];
  }
}

/// Clears a scratch vector. All chains of a thread share these, which keeps them in the cache.
std::span<double> zeroed(std::vector<double>& scratch, std::size_t size) {
  scratch.assign(size, 0);
  return scratch;
}

}  // namespace

SwitchChain::SwitchChain(const InputQueue& input, std::size_t slots, bool same_cycle)
    : input_queue_(&input),
      lengths_(slots + 1),
      block_(lengths_ * lengths_),
      same_cycle_(same_cycle),
      distribution_(input.states().size() * input.states().size() * block_) {
  distribution_[0] = 1;
  outputs_.fill({std::vector<double>(lengths_), std::vector<std::array<double, 3>>(lengths_)});
  inputs_.fill({std::vector<double>(input.slots() + 1), std::vector<double>(input.slots() + 1)});
}

void SwitchChain::add_grants(std::array<std::size_t, 2> directions,
                             std::array<std::size_t, 2> rooms, Move staying,
                             std::vector<Move>& list) const {
  const auto add = [&](std::size_t upper, std::size_t lower, double share) {
    const auto place = [this](std::size_t direction) { return direction == 0 ? lengths_ : 1; };
    list.push_back({staying.from,
                    (2 * upper + lower) * block_ + staying.to + upper * place(directions[0]) +
                        lower * place(directions[1]),
                    staying.probability * share});
  };
  const auto fits = [&](std::size_t input) -> std::size_t {
    return directions[input] != no_bid && rooms[directions[input]] > 0 ? 1 : 0;
  };
  if (directions[0] == directions[1] && directions[0] != no_bid && rooms[directions[0]] == 1) {
    add(1, 0, 0.5);
    add(0, 1, 0.5);
  } else {
    add(fits(0), fits(1), 1);
  }
}

void SwitchChain::list_transfers(const std::array<const std::vector<double>*, 2>& departures,
                                 Transfers& transfers) const {
  for (auto& row : transfers) {
    std::ranges::for_each(row, &std::vector<Move>::clear);
  }
  for (std::size_t from = 0; from < block_; ++from) {
    const std::array lengths{from / lengths_, from % lengths_};
    // Bit o of `leaving` says that the head of output o leaves.
    for (std::size_t leaving = 0; leaving < 4; ++leaving) {
      Move staying{from, 0, 1};
      std::array<std::size_t, 2> rooms{};
      for (const std::size_t output : {0U, 1U}) {
        const std::size_t leaves = (leaving >> output) & 1U;
        const double departure = lengths[output] > 0 ? (*departures[output])[lengths[output]] : 0;
        staying.probability *= leaves == 1 ? departure : 1 - departure;
        staying.to = staying.to * lengths_ + lengths[output] - leaves;
        rooms[output] = lengths_ - 1 - lengths[output] + (same_cycle_ ? leaves : 0);
      }
      if (staying.probability <= 0) {
        continue;
      }
      for (std::size_t pair = 0; pair < direction_pairs; ++pair) {
        add_grants({pair / 3, pair % 3}, rooms, staying, transfers[pair / 3][pair % 3]);
      }
    }
  }
}

void SwitchChain::step(const std::array<InputMoves, 2>& inputs,
                       const std::array<const std::vector<double>*, 2>& departures) {
  thread_local Transfers transfers;
  thread_local std::array<std::vector<double>, 3> scratch;
  const auto& states = input_queue_->states();
  const std::size_t row = states.size() * block_;
  list_transfers(departures, transfers);
  for (InputView& view : inputs_) {
    view = {std::vector<double>(view.probability.size()), std::vector<double>(view.granted.size())};
  }
  const auto by_directions = zeroed(scratch[0], direction_pairs * block_);
  // The outputs and the lower input move first. `half_moved` keeps the result apart by whether the
  // upper input is granted, which then moves last.
  const auto half_moved = zeroed(scratch[1], 2 * distribution_.size());
  for (std::size_t upper = 0; upper < states.size(); ++upper) {
    const auto by_outcome = zeroed(scratch[2], outcomes * row);
    for (std::size_t lower = 0; lower < states.size(); ++lower) {
      const double* const before = &distribution_[upper * row + lower * block_];
      const auto after = by_outcome.subspan(lower * outcomes * block_, outcomes * block_);
      for (const auto& [from, to, probability] :
           transfers[states[upper].direction][states[lower].direction]) {
        after[to] += before[from] * probability;
      }
      add_scaled(before, 1,
                 &by_directions[(3 * states[upper].direction + states[lower].direction) * block_],
                 block_);
      observe_inputs({states[upper], states[lower]}, after);
    }
    const std::size_t possible = upper == 0 ? 2 : outcomes;  // An empty input is never granted.
    for (std::size_t outcome = 0; outcome < possible; ++outcome) {
      for (const auto& [from, to, probability] : inputs[1][outcome % 2]) {
        add_scaled(&by_outcome[(from * outcomes + outcome) * block_], probability,
                   &half_moved[(2 * upper + outcome / 2) * row + to * block_], block_);
      }
    }
  }
  std::ranges::fill(distribution_, 0);
  for (const std::size_t granted : {0U, 1U}) {
    for (const auto& [from, to, probability] : inputs[0][granted]) {
      add_scaled(&half_moved[(2 * from + granted) * row], probability, &distribution_[to * row],
                 row);
    }
  }
  observe_outputs(by_directions);
}

void SwitchChain::observe_inputs(const std::array<InputQueue::State, 2>& states,
                                 std::span<const double> by_outcome) {
  std::array<double, outcomes> totals{};
  for (std::size_t place = 0; place < block_; ++place) {
    for (std::size_t outcome = 0; outcome < outcomes; ++outcome) {
      totals[outcome] += by_outcome[outcome * block_ + place];
    }
  }
  for (const std::size_t input : {0U, 1U}) {
    const double granted = totals[3] + totals[2 - input];
    const double refused = totals[0] + totals[1 + input];
    InputView& view = inputs_[input];
    view.probability[states[input].length] += granted + refused;
    view.granted[states[input].length] += granted;
    if (const std::size_t direction = states[input].direction; direction != no_bid) {
      view.bids[direction] += granted + refused;
      view.refusals[direction] += refused;
    }
  }
}

void SwitchChain::observe_outputs(std::span<const double> by_directions) {
  for (const std::size_t output : {0U, 1U}) {
    OutputView& view = outputs_[output];
    std::ranges::fill(view.bids, std::array<double, 3>{});
    for (std::size_t pair = 0; pair < direction_pairs; ++pair) {
      const std::size_t bids = (pair / 3 == output ? 1 : 0) + (pair % 3 == output ? 1 : 0);
      for (std::size_t length = 0; length < lengths_; ++length) {
        for (std::size_t other = 0; other < lengths_; ++other) {
          view.bids[length][bids] +=
              by_directions[pair * block_ +
                            (output == 0 ? length * lengths_ + other : other * lengths_ + length)];
        }
      }
    }
    std::ranges::transform(view.bids, view.probability.begin(),
                           [](const auto& bids) { return bids[0] + bids[1] + bids[2]; });
  }
}

}  // namespace crosspoint::joint
