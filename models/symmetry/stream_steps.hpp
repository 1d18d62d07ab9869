// The walk from one level of a FlowGraph to the next, for all that follow flows along its streams.
#pragma once

#include "scenario/traffic/flow_graph.hpp"

namespace crosspoint {

using PerOutput = std::array<double, 2>;

/// The line that enters the other input of the same 2x2 switch.
inline std::size_t rival_of(const Stage& stage, std::size_t line) {
  return stage.line_into(stage.switch_fed_by(line), 1 - stage.input_fed_by(line));
}

/// The part of a stream that takes one output of the next switch.
struct StreamStep {
  std::size_t line;
  std::size_t rival;
  std::size_t output;
  std::size_t from;  ///< The stream's number on its level.
  std::size_t to;    ///< The number of the stream that it joins on the next level.
  double share;      ///< Of the stream's flow; above 0.
};

void for_each_step(const FlowGraph& flows, std::size_t level, const auto& visit) {
  const auto& [streams, starts] = flows.level(level);
  for (std::size_t line = 0; line + 1 < starts.size(); ++line) {
    const std::size_t rival = rival_of(flows.wiring().stage(level + 1), line);
    for (std::size_t from = starts[line]; from < starts[line + 1]; ++from) {
      for (const std::size_t output : {0U, 1U}) {
        if (const double share = streams[from].share(output); share > 0) {
          visit(StreamStep{line, rival, output, from, streams[from].next[output], share});
        }
      }
    }
  }
}

}  // namespace crosspoint
