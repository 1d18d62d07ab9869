#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "scenario/scenario.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {

/// Where the offered traffic would flow through 2x2 switches if nothing were refused.
///
/// Lin (1991) turns each processor's row of the matrix into routing probabilities (transformation,
/// section 2.2.2) and averages them on every line (superposition, 3.1.2). The average here is
/// weighted by the flow that reaches the line; his plain mean gives the wrong module loads.
class FlowGraph {
 public:
  /// The requests on one line that address the modules alike.
  struct Stream {
    double flow = 0;         ///< Requests per cycle.
    double upper_share = 0;  ///< The share that takes output 0 of the next switch.
    /// The stream of the next level that it joins at each output where its share is above 0.
    std::array<std::uint32_t, 2> next{};

    double share(std::size_t output) const { return output == 0 ? upper_share : 1 - upper_share; }
  };

  /// The streams of one level, line after line.
  struct Level {
    std::vector<Stream> streams;
    std::vector<std::size_t> starts{0};  ///< Line j has streams starts[j] up to starts[j + 1].
  };

  explicit FlowGraph(const Scenario& scenario);

  const Multistage& wiring() const { return wiring_; }
  const Level& level(std::size_t index) const { return levels_[index]; }

  double flow(std::size_t level, std::size_t line) const;
  void set_flow(std::size_t level, std::size_t stream, double flow) {
    levels_[level].streams[stream].flow = flow;
  }

  /// The share of a line's flow that takes `output` of the next switch; a half on an idle line.
  double share(std::size_t level, std::size_t line, std::size_t output) const;

 private:
  std::span<const Stream> streams(std::size_t level, std::size_t line) const;

  Multistage wiring_;
  std::vector<Level> levels_;
};

}  // namespace crosspoint
