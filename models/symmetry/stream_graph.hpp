#pragma once

#include "models/symmetry/queue_classes.hpp"

namespace crosspoint {

/// The classes of lines of a network of 2x2 switches, and the streams of requests through them.
///
/// What a line carries depends on who is refused where: a throttled processor sends less, and a
/// request that has to start again passes its first lines more often. This works that out, for all
/// lines of a class together.
class StreamGraph {
 public:
  explicit StreamGraph(const Scenario& scenario);

  const std::vector<QueueClass>& classes() const { return classes_; }
  std::size_t stages() const { return classes_.back().level; }

  /// How much a model holds back the requests of one class.
  struct Throttling {
    double admitted = 1;  ///< The share of the offered load that is issued; at level 0 only.
    PerOutput refusal{};  ///< The share of bids that end an attempt; 0 if a refused packet waits.
  };

  /// Per line and cycle, for each output of the next switch.
  struct Traffic {
    PerOutput bids{};
    PerOutput delivered{};  ///< The bids that get all the way.
    PerOutput attempts{};   ///< The attempts bound for here, with those refused earlier.
    PerOutput crowding{};   ///< The sum over the processors of the square of their attempts.
  };

  /// With `retries` a refused request starts again at its processor; else it is lost.
  std::vector<Traffic> traffic(const std::vector<Throttling>& throttling, bool retries) const;
  /// For each class of processors, the mean sum of `stays` over the later classes on the paths of
  /// its requests. Only the first stage may lose any.
  std::vector<double> path_sums(const std::vector<Throttling>& throttling,
                                const std::vector<double>& stays) const;

 private:
  /// The requests that share a class and will take the same classes from there on.
  struct Stream {
    std::size_t queue = 0;
    PerOutput share{};
    std::array<std::size_t, 2> next{};
    double offered = 0;          ///< The flow, at level 0 only.
    double offered_squares = 0;  ///< The sum of the squares of each processor's part of it.
  };

  /// `flow` as its class sees it, with the outputs exchanged if `mirror` is 1.
  static Stream oriented(const FlowGraph::Stream& flow, std::size_t queue, std::size_t mirror,
                         const std::vector<std::size_t>& numbers_after);
  void add_streams(const FlowGraph& flows, const Symmetry& symmetry,
                   const std::vector<FlowGraph::Stream>& sources);

  std::vector<QueueClass> classes_;
  /// In downstream-first order. Entry 0 stands for requests that have reached their module.
  std::vector<Stream> streams_;
};

}  // namespace crosspoint
