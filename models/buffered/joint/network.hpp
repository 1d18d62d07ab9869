// The chains of all switches, stepped together. Each queue lies in two of them: the one upstream
// says how it is filled, and the one downstream how it is emptied. Each takes what happens at the
// far end to depend only on the queue's length l:
//
//   from upstream:    A(k | l) = P(k bids for the queue, and length l) / P(length l)
//   from downstream:  D(l)     = P(its head leaves, and length l) / P(length l)
#pragma once

#include "models/buffered/joint/source.hpp"
#include "models/prediction.hpp"
#include "models/symmetry/stream_graph.hpp"

namespace crosspoint::joint {

/// The number of states of the chain of a switch in the first stage, and of one in a later stage.
std::array<double, 2> states_per_switch(const Scenario& scenario);

class SwitchNetwork {
 public:
  /// `scenario` must outlive it.
  explicit SwitchNetwork(const Scenario& scenario);
  SwitchNetwork(const SwitchNetwork&) = delete;
  SwitchNetwork& operator=(const SwitchNetwork&) = delete;

  /// One cycle of every chain. Returns the largest change in the probability of a length.
  double step();

  /// All chains' probabilities in one vector. `restore` makes those of each chain sum to 1 again.
  std::vector<double> state();
  void restore(const std::vector<double>& state);

  /// The processors' occupancy is infinite if a queue of theirs grows without end.
  NetworkTotals totals() const;

 private:
  /// An input or output of a switch.
  struct Place {
    std::size_t chain = 0;
    std::size_t side = 0;
  };
  struct Queue {
    Place upstream;
    Place downstream;
    double upper_share = 0;  ///< The share of its packets that want output 0.
    double returns = 0;      ///< At a processor, the packets per cycle that are turned back.
    std::vector<double> departures;  ///< The probability that the head leaves, by the length.
  };
  struct Switch {
    std::size_t queue;  ///< The class of its upper input.
    bool mirrored_rival;
    SwitchChain chain;
  };

  void add_switch(std::size_t queue);
  const QueueClass& class_of(std::size_t queue) const { return graph_.classes()[queue]; }
  const InputView& front_of(std::size_t queue) const;
  const OutputView& back_of(std::size_t queue) const;
  Source::Queue source_queue(std::size_t queue) const;
  void describe(std::size_t queue, ArrivalProcess& process) const;
  double step(Switch& each);
  /// Updates each queue's mix of directions and its returns, from the refusals in the chains.
  void follow_streams();
  double length_of(std::size_t queue) const;
  double flow_of(std::size_t queue) const;
  /// The measures of the processors, lines and modules that are observed.
  Measurements details() const;

  const Scenario* scenario_;
  StreamGraph graph_;
  Source source_;
  InputQueue processor_;
  InputQueue buffer_;
  std::vector<Queue> queues_;
  std::vector<Switch> switches_;
  std::vector<StreamGraph::Throttling> throttling_;
  std::vector<StreamGraph::Traffic> traffic_;
};

}  // namespace crosspoint::joint
