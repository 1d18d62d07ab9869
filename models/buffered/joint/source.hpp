// A processor's queue as the input of a switch. Only its first few lengths are states. The last of
// them stands for all longer ones too, which are taken to be geometric.
#pragma once

#include "models/buffered/joint/switch_chain.hpp"
#include "scenario/scenario.hpp"

namespace crosspoint::joint {

class Source {
 public:
  explicit Source(const Scenario& scenario);

  std::size_t slots() const { return slots_; }
  Refused refused() const { return refused_; }

  /// The queue of one class of processors.
  struct Queue {
    double load;
    double returns;  ///< Packets per cycle that are turned back further on.
    const InputView* view;
  };

  void describe(const Queue& queue, ArrivalProcess& process) const;
  /// Infinite if the queue grows without end.
  double mean_length(const Queue& queue) const;

 private:
  struct Tail {
    double beyond = 0;  ///< The probability of more packets than slots, when these are full.
    double mean = 0;    ///< The mean number of those further packets.
  };

  static Arrivals arrivals(const Queue& queue, bool admits);
  Tail tail(const Queue& queue) const;

  std::size_t size_;
  bool same_cycle_;
  Refused refused_;
  std::size_t slots_;
};

}  // namespace crosspoint::joint
