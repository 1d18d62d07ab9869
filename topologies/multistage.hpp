#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "topologies/topology.hpp"

namespace crosspoint {

/// A column of equal switches and the wiring in front of it. Output o of switch w drives line
/// w * outputs + o of the next level.
class Stage {
 public:
  using Mapping = std::function<std::size_t(std::size_t)>;

  /// `input_port` takes a line of the level before to w * inputs + i, for input i of switch w.
  /// `route` takes each of the `destinations` to the output that leads there.
  Stage(SwitchSize size, std::size_t lines_in, const Mapping& input_port, std::size_t destinations,
        const Mapping& route);

  SwitchSize size() const { return size_; }
  std::size_t switches() const { return input_lines_.size() / size_.inputs; }
  std::size_t lines_in() const { return input_lines_.size(); }
  std::size_t lines_out() const { return switches() * size_.outputs; }

  /// The line of the level before that enters an input, and the way from that line.
  std::size_t line_into(std::size_t switch_index, std::size_t input) const {
    return input_lines_[switch_index * size_.inputs + input];
  }
  const std::vector<std::uint32_t>& input_lines() const { return input_lines_; }
  std::size_t input_port(std::size_t line_in) const { return input_ports_[line_in]; }
  std::size_t switch_fed_by(std::size_t line_in) const {
    return input_port(line_in) / size_.inputs;
  }
  std::size_t input_fed_by(std::size_t line_in) const { return input_port(line_in) % size_.inputs; }

  /// The line that leaves an output, and the way back from that line.
  std::size_t line(std::size_t switch_index, std::size_t output) const {
    return switch_index * size_.outputs + output;
  }
  std::size_t switch_of(std::size_t line) const { return line / size_.outputs; }
  std::size_t output_of(std::size_t line) const { return line % size_.outputs; }

  std::size_t route(std::size_t destination) const { return routes_[destination]; }
  const std::vector<std::uint32_t>& routes() const { return routes_; }
  /// The line on which a packet from `line_in` leaves for `destination`.
  std::size_t next_line(std::size_t line_in, std::size_t destination) const {
    return line(switch_fed_by(line_in), route(destination));
  }

 private:
  SwitchSize size_;
  std::vector<std::uint32_t> input_ports_;
  std::vector<std::uint32_t> input_lines_;
  std::vector<std::uint32_t> routes_;
};

/// A network with one path from each source to each destination, seen stage by stage. Lin's models
/// and the vector engine ask for this view, and so take no other network.
class Multistage {
 public:
  /// From processors to modules. Stages route by the digits of the module's number, most
  /// significant first, and line j of the last level feeds module j.
  explicit Multistage(const Shape& shape);

  /// The same network as a graph.
  Wiring wiring(Direction direction) const;

  /// The same switches from the modules back to the processors.
  Multistage mirrored() const;

  std::size_t stages() const { return stages_.size(); }
  /// Counted from 1.
  const Stage& stage(std::size_t number) const { return stages_[number - 1]; }
  std::size_t lines(std::size_t level) const {
    return level == 0 ? stage(1).lines_in() : stage(level).lines_out();
  }

  /// The line on each level, from `source` on.
  std::vector<std::size_t> path(std::size_t source, std::size_t destination) const;

  struct ModuleRange {
    std::size_t first;
    std::size_t count;
  };
  /// For each line of a level, the modules that a packet on it can still reach.
  std::vector<ModuleRange> modules_behind(std::size_t level) const;

 private:
  Multistage() = default;

  std::vector<Stage> stages_;
};

}  // namespace crosspoint
