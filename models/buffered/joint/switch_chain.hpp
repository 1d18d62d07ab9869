// The Markov chain of one 2x2 switch: its two inputs, and the lengths of its two output queues.
// With K slots per queue it has (2K + 1)^2 (K + 1)^2 states, which are numbered
//
//   (upper input's state * S + lower input's state) * block + length 0 * (K + 1) + length 1,
//
// where an input has S states and block = (K + 1)^2. Given who is granted, the outputs and the two
// inputs move independently, so a step applies three small matrices and never builds the whole one.
#pragma once

#include "models/buffered/joint/input_queue.hpp"

namespace crosspoint::joint {

/// What a chain finds of one of its output queues, by its length.
struct OutputView {
  std::vector<double> probability;
  std::vector<std::array<double, 3>> bids;  ///< The probability of that length and 0, 1 or 2 bids.
};

/// What a chain finds of one of its inputs.
struct InputView {
  std::vector<double> probability;  ///< The probability of each length.
  std::vector<double> granted;      ///< The probability of each length together with a grant.
  std::array<double, 2> bids{};     ///< Per cycle, for each output.
  std::array<double, 2> refusals{};
};

class SwitchChain {
 public:
  /// `input` must outlive the chain, which starts with empty queues.
  SwitchChain(const InputQueue& input, std::size_t slots, bool same_cycle);

  /// One cycle. `departures` gives, for each output and length, the probability that the head
  /// leaves.
  void step(const std::array<InputMoves, 2>& inputs,
            const std::array<const std::vector<double>*, 2>& departures);

  /// As of the start of the last step.
  const OutputView& output(std::size_t index) const { return outputs_[index]; }
  const InputView& input(std::size_t index) const { return inputs_[index]; }

  /// The probability of each state.
  std::span<double> distribution() { return distribution_; }

 private:
  /// For each pair of directions of the heads, the moves of the outputs' lengths. A move's `to` is
  /// outcome * block + the new lengths, where the outcome tells who is granted.
  using Transfers = std::array<std::array<std::vector<Move>, 3>, 3>;

  void list_transfers(const std::array<const std::vector<double>*, 2>& departures,
                      Transfers& transfers) const;
  void add_grants(std::array<std::size_t, 2> directions, std::array<std::size_t, 2> rooms,
                  Move staying, std::vector<Move>& list) const;
  void observe_inputs(const std::array<InputQueue::State, 2>& states,
                      std::span<const double> by_outcome);
  void observe_outputs(std::span<const double> by_directions);

  const InputQueue* input_queue_;
  std::size_t lengths_;
  std::size_t block_;  ///< The number of states of the two outputs.
  bool same_cycle_;
  std::vector<double> distribution_;
  std::array<OutputView, 2> outputs_;
  std::array<InputView, 2> inputs_;
};

}  // namespace crosspoint::joint
