#include "topologies/multistage.hpp"

#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

/// Destination-tag routing: the output depends only on the stage and the destination.
class TagRouting final : public RoutingFunction {
 public:
  explicit TagRouting(const Multistage& network) : stages_(network.stages()) {
    for (std::size_t number = 1; number <= stages_; ++number) {
      const Stage& stage = network.stage(number);
      first_routes_.insert(first_routes_.end(), stage.switches(), routes_.size());
      routes_.insert(routes_.end(), stage.routes().begin(), stage.routes().end());
    }
  }

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    return {table(node) + destination, 1};
  }
  const std::uint32_t* table(std::size_t node) const override {
    return &routes_[first_routes_[node]];
  }
  std::size_t most_hops() const override { return stages_; }
  bool has_choices() const override { return false; }

 private:
  std::size_t stages_;
  std::vector<std::uint32_t> routes_;      ///< Each stage's output for each destination.
  std::vector<std::size_t> first_routes_;  ///< Where those of each switch's stage begin.
};

Graph graph_of(const Multistage& network) {
  Graph graph(network.lines(0), network.lines(network.stages()));
  std::vector<Graph::Port> level;  // Where each line of the last level begins.
  for (std::size_t source = 0; source < graph.sources(); ++source) {
    level.push_back(Graph::terminal(source));
  }
  for (std::size_t number = 1; number <= network.stages(); ++number) {
    const Stage& stage = network.stage(number);
    std::vector<Graph::Port> next;
    for (std::size_t index = 0; index < stage.switches(); ++index) {
      const std::size_t node = graph.add_switch(stage.size(), number);
      for (std::size_t input = 0; input < stage.size().inputs; ++input) {
        graph.connect({level[stage.line_into(index, input)], Graph::port(node, input)});
      }
      for (std::size_t output = 0; output < stage.size().outputs; ++output) {
        next.push_back(Graph::port(node, output));
      }
    }
    level = std::move(next);
  }
  for (std::size_t destination = 0; destination < level.size(); ++destination) {
    graph.connect({level[destination], Graph::terminal(destination)});
  }
  return graph;
}

}  // namespace

Stage::Stage(SwitchSize size, std::size_t lines_in, const Mapping& input_port,
             std::size_t destinations, const Mapping& route)
    : size_(size), input_ports_(lines_in), input_lines_(lines_in), routes_(destinations) {
  for (std::uint32_t line = 0; line < lines_in; ++line) {
    input_ports_[line] = static_cast<std::uint32_t>(input_port(line));
    input_lines_[input_ports_[line]] = line;
  }
  for (std::size_t destination = 0; destination < destinations; ++destination) {
    routes_[destination] = static_cast<std::uint32_t>(route(destination));
  }
}

Multistage::Multistage(const Shape& shape) {
  const std::size_t modules = shape.lines(shape.stages());
  std::size_t ahead = modules;
  for (const SwitchSize size : shape.switches) {
    const std::size_t lines = shape.lines(stages_.size());
    stages_.emplace_back(
        size, lines,
        [&](std::size_t line) {
          return shape.permutation(line, {lines, size.inputs, ahead});
        },
        modules, [&](std::size_t module) { return module % ahead / (ahead / size.outputs); });
    ahead /= size.outputs;
  }
}

Wiring Multistage::wiring(Direction direction) const {
  if (direction == Direction::requests) {
    return {graph_of(*this), std::make_unique<TagRouting>(*this)};
  }
  return {graph_of(*this).reversed(), std::make_unique<TagRouting>(mirrored())};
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
    // The lines of the mirror are numbered by the input ports that they leave from.
    const auto input_port = [&](std::size_t line) {
      if (number == stages()) {
        return line;
      }
      const std::size_t inputs = stage(number + 1).size().inputs;
      return stage(number + 1).line_into(line / inputs, line % inputs);
    };
    result.stages_.emplace_back(SwitchSize{forward.size().outputs, forward.size().inputs},
                                forward.lines_out(), input_port, lines(0), [&](std::size_t source) {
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
    const ModuleRange whole = before[last.line_into(last.switch_of(line), 0)];
    const std::size_t count = whole.count / last.size().outputs;
    ranges.push_back({whole.first + last.output_of(line) * count, count});
  }
  return ranges;
}

}  // namespace crosspoint
