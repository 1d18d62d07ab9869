// The Markov chain of one 2x2 switch: its two feeders, and the lengths of its two output queues.
#pragma once

#include "models/buffered/joint/feeder.hpp"

namespace crosspoint::joint {

/// What a chain finds of one of its output queues, by its length.
struct OutputView {
  std::vector<double> probability;
  std::vector<std::array<double, 3>> bids;  ///< The probability of that length and 0, 1 or 2 bids.
};

/// What it finds of one of its feeders.
struct FeederView {
  std::vector<double> probability;  ///< Of each length,
  std::vector<double> granted;      ///< and of that length and a grant.
  std::array<double, 2> bids{};     ///< For each output.
  std::array<double, 2> refusals{};
};

class SwitchChain {
 public:
  /// `feeder` must outlive it. It starts empty.
  SwitchChain(const Feeder& feeder, std::size_t slots, bool same_cycle);

  /// One cycle. `departures` gives, for each output and length, the probability that the head
  /// leaves.
  void step(const std::array<FeederMoves, 2>& feeders,
            const std::array<const std::vector<double>*, 2>& departures);

  /// As of the start of the last step.
  const OutputView& output(std::size_t index) const { return outputs_[index]; }
  const FeederView& feeder(std::size_t index) const { return feeders_[index]; }

  /// The probability of each state.
  std::span<double> distribution() { return distribution_; }

 private:
  /// For each pair of directions, the moves of the outputs. `to` also tells who is granted.
  using Transfers = std::array<std::array<std::vector<Move>, 3>, 3>;

  void list_transfers(const std::array<const std::vector<double>*, 2>& departures,
                      Transfers& transfers) const;
  void add_grants(std::array<std::size_t, 2> directions, std::array<std::size_t, 2> rooms,
                  Move staying, std::vector<Move>& list) const;
  void observe_feeders(const std::array<Feeder::State, 2>& states,
                       std::span<const double> by_outcome);
  void observe_outputs(std::span<const double> by_directions);

  const Feeder* feeder_;
  std::size_t lengths_;
  std::size_t block_;  ///< The states of the two outputs.
  bool same_cycle_;
  std::vector<double> distribution_;  ///< By the upper feeder, the lower one, and the outputs.
  std::array<OutputView, 2> outputs_;
  std::array<FeederView, 2> feeders_;
};

}  // namespace crosspoint::joint
