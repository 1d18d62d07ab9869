#include "topologies/multistage.hpp"

namespace crosspoint {
namespace {

/// The wiring in front of a stage, as a rearrangement of the digits of a line's number.
/// `modules_ahead` is the number of modules that one of its switches reaches.
std::size_t socket_of(Topology topology, std::size_t line, std::size_t lines, std::size_t inputs,
                      std::size_t modules_ahead) {
  const bool first_stage = modules_ahead == lines;
  const std::size_t lowest = line % inputs;
  if (topology == Topology::butterfly) {
    // The digit that the last stage chose changes places with the one worth `modules_ahead`.
    const std::size_t other = line / modules_ahead % inputs;
    return first_stage ? line
                       : line - lowest - other * modules_ahead + other + lowest * modules_ahead;
  }
  if (topology == Topology::baseline) {
    // An inverse shuffle within each block of the last stage's switches.
    const std::size_t block = modules_ahead * inputs;
    return first_stage ? line
                       : line - line % block + lowest * modules_ahead + line % block / inputs;
  }
  // The generalised perfect shuffle: the highest digit becomes the lowest.
  const std::size_t switches = lines / inputs;
  return line % switches * inputs + line / switches;
}

}  // namespace

Stage::Stage(SwitchSize size, std::size_t lines_in, const Mapping& socket, std::size_t destinations,
             const Mapping& route)
    : size_(size), sockets_(lines_in), feeders_(lines_in), routes_(destinations) {
  for (std::uint32_t line = 0; line < lines_in; ++line) {
    sockets_[line] = static_cast<std::uint32_t>(socket(line));
    feeders_[sockets_[line]] = line;
  }
  for (std::size_t destination = 0; destination < destinations; ++destination) {
    routes_[destination] = static_cast<std::uint32_t>(route(destination));
  }
}

Stage Stage::straight(std::size_t lines, std::size_t destinations) {
  return {{1, 1}, lines, std::identity{}, destinations, [](std::size_t) { return 0; }};
}

Multistage::Multistage(const Shape& shape) {
  const std::size_t modules = shape.lines(shape.stages());
  std::size_t ahead = modules;
  for (const SwitchSize size : shape.switches) {
    const std::size_t lines = shape.lines(stages_.size());
    stages_.emplace_back(
        size, lines,
        [&](std::size_t line) {
          return socket_of(shape.topology, line, lines, size.inputs, ahead);
        },
        modules, [&](std::size_t module) { return module % ahead / (ahead / size.outputs); });
    ahead /= size.outputs;
  }
}

Multistage Multistage::mirrored() const {
  // A processor's packets enter a stage by the same input wherever they go, so one path tells.
  std::vector<std::vector<std::size_t>> paths;
  for (std::size_t source = 0; source < lines(0); ++source) {
    paths.push_back(path(source, 0));
  }
  Multistage result;
  for (std::size_t number = stages(); number > 0; --number) {
    const Stage& forward = stage(number);
    // The lines of the mirror are numbered by the sockets that they leave from.
    const auto socket = [&](std::size_t line) {
      if (number == stages()) {
        return line;
      }
      const std::size_t inputs = stage(number + 1).size().inputs;
      return stage(number + 1).feeder(line / inputs, line % inputs);
    };
    result.stages_.emplace_back(SwitchSize{forward.size().outputs, forward.size().inputs},
                                forward.lines_out(), socket, lines(0), [&](std::size_t source) {
                                  return forward.input_fed_by(paths[source][number - 1]);
                                });
  }
  return result;
}

std::vector<std::size_t> Multistage::path(std::size_t source, std::size_t destination) const {
  std::vector<std::size_t> result{source};
  for (const Stage& each : stages_) {
    result.push_back(each.next_line(result.back(), destination));
  }
  return result;
}

std::vector<Multistage::ModuleRange> Multistage::modules_behind(std::size_t level) const {
  if (level == 0) {
    return std::vector(lines(0), ModuleRange{0, lines(stages())});
  }
  const Stage& last = stage(level);
  const std::vector<ModuleRange> before = modules_behind(level - 1);
  std::vector<ModuleRange> ranges;
  for (std::size_t line = 0; line < last.lines_out(); ++line) {
    const ModuleRange whole = before[last.feeder(last.switch_of(line), 0)];
    const std::size_t count = whole.count / last.size().outputs;
    ranges.push_back({whole.first + last.output_of(line) * count, count});
  }
  return ranges;
}

}  // namespace crosspoint
