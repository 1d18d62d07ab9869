#pragma once

#include "models/symmetry/queue_classes.hpp"

namespace crosspoint {

using PerOutput = std::array<double, 2>;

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

  /// What a model says of one class.
  struct Fate {
    double admitted = 1;  ///< Of the offered load; at level 0 only.
    PerOutput refusal{};  ///< That a bid ends an attempt. 0 where a refused packet waits.
  };

  /// Per line and cycle, for each output of the next switch.
  struct Traffic {
    PerOutput bids{};
    PerOutput delivered{};  ///< The bids that get all the way.
    PerOutput attempts{};   ///< The attempts for them, also those that end before this line.
    PerOutput crowding{};   ///< The sum over the processors of the square of their attempts.
  };

  /// With `retries` a refused request starts again at its processor; else it is lost.
  std::vector<Traffic> traffic(const std::vector<Fate>& fates, bool retries) const;

 private:
  /// The requests that share a class and have the same prospects.
  struct Stream {
    std::size_t queue = 0;
    PerOutput share{};
    std::array<std::size_t, 2> next{};
    double offered = 0;  ///< At level 0 only: the flow, and the sum of each processor's square.
    double offered_squares = 0;
  };

  /// `flow` as its class sees it, with the outputs exchanged if `mirror` is 1.
  static Stream oriented(const FlowGraph::Stream& flow, std::size_t queue, std::size_t mirror,
                         const std::vector<std::size_t>& numbers_after);
  void add_streams(const FlowGraph& flows, const Symmetry& symmetry,
                   const std::vector<FlowGraph::Stream>& sources);

  std::vector<QueueClass> classes_;
  std::vector<Stream> streams_;  ///< Each after those that it leads to. The first has arrived.
};

}  // namespace crosspoint
