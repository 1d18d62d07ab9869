#pragma once

#include <cstddef>
#include <vector>

namespace crosspoint {

struct SwitchSize {
  std::size_t inputs;
  std::size_t outputs;

  bool operator==(const SwitchSize&) const = default;
};

/// The stages of a network with one path between each processor and each module. A crossbar is one
/// stage of one switch, and so is a bus system as far as its modules' arbiters go.
///
/// A level is a column of links, and a line is a link by its number within its level. Level 0
/// leaves the processors, and level s leaves stage s:
///
///     processors  level 0  stage 1  level 1  stage 2  level 2  modules
///         0 ---------------+-----+----- 0 ---+-----+----- 0 ------ 0
///         1 ---------------+-----+--. .- 2 --+-----+----- 1 ------ 1
///                                    X
///         2 ---------------+-----+--' '- 1 --+-----+----- 2 ------ 2
///         3 ---------------+-----+----- 3 ---+-----+----- 3 ------ 3
struct Shape {
  /// What a stage's wiring may depend on.
  struct StageInputs {
    std::size_t lines;          ///< Of the level before the stage.
    std::size_t radix;          ///< The inputs of one of its switches.
    std::size_t modules_ahead;  ///< The modules that one of its switches reaches.
  };
  /// The wiring in front of a stage. It takes a line to w * radix + i, for input i of switch w.
  using Permutation = std::size_t (*)(std::size_t line, StageInputs stage);

  Permutation permutation;
  std::vector<SwitchSize> switches;  ///< Of each stage, from the processors on.

  std::size_t stages() const { return switches.size(); }

  std::size_t lines(std::size_t level) const {
    std::size_t count = 1;
    for (std::size_t stage = 0; stage < stages(); ++stage) {
      count *= stage < level ? switches[stage].outputs : switches[stage].inputs;
    }
    return count;
  }

  bool all_switches_are(SwitchSize size) const { return switches == std::vector(stages(), size); }
};

}  // namespace crosspoint
