#pragma once

#include <cstddef>
#include <vector>

namespace crosspoint {

enum class Topology { omega, butterfly, baseline, shuffle, crossbar, bus, platform };

struct SwitchSize {
  std::size_t inputs;
  std::size_t outputs;

  bool operator==(const SwitchSize&) const = default;
};

/// The size of a network without its wiring. A crossbar is one stage of one switch, and so is a bus
/// system as far as its modules' arbiters go.
///
/// A level is a column of lines: level 0 leaves the processors, and level s leaves stage s.
struct Shape {
  Topology topology;
  std::vector<SwitchSize> switches;  ///< Of each stage, from the processors on.
  std::size_t buses = 0;

  std::size_t stages() const { return switches.size(); }

  std::size_t lines(std::size_t level) const {
    std::size_t count = 1;
    for (std::size_t stage = 0; stage < stages(); ++stage) {
      count *= stage < level ? switches[stage].outputs : switches[stage].inputs;
    }
    return count;
  }

  /// The lines of levels `first` to `last`.
  std::size_t lines(std::size_t first, std::size_t last) const {
    return first > last ? 0 : lines(first) + lines(first + 1, last);
  }

  bool all_switches_are(SwitchSize size) const {
    return topology != Topology::bus && switches == std::vector(stages(), size);
  }
};

}  // namespace crosspoint
