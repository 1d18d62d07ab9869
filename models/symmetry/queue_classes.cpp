// Finds the classes by colour refinement: lines start with one colour per level and load, and a
// colour is split while its lines differ in the colours of their neighbours or in their shares.
// With 8 ports and a hot module, say, the processors keep one colour, and each stage splits the
// lines towards the hot module from those that leave its tree there: 1 + 2 + 3 + 4 classes.
#include "models/symmetry/queue_classes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

#include "models/assumptions.hpp"
#include "models/terminal_measures.hpp"

namespace crosspoint {
namespace {

/// A neighbour's colour and two shares, rounded so that noise in the last digits splits nothing.
using Link = std::array<std::uint64_t, 3>;
/// What a line is, and its two neighbours on one side in sorted order. Equal ones share a colour.
using Signature = std::array<Link, 3>;

Link link(std::size_t colour, double share, double other_share = 0) {
  const auto rounded = [](double x) {
    return static_cast<std::uint64_t>(std::llround(x * 0x1p36));
  };
  return {colour, rounded(share), rounded(other_share)};
}

/// The target of a line at one output of the next switch. `colours` are by level and line.
QueueClass::Target target_of(const FlowGraph& flows,
                             const std::vector<std::vector<std::size_t>>& colours,
                             std::size_t level, std::size_t line, std::size_t output) {
  const Stage& stage = flows.wiring().stage(level + 1);
  return {.queue = colours[level + 1][stage.line(stage.switch_fed_by(line), output)],
          .share = flows.share(level, line, output),
          .rival_share = flows.share(level, rival_of(stage, line), output)};
}

bool differ(const QueueClass::Target& one, const QueueClass::Target& other) {
  constexpr double rounding = 1e-9;
  return one.queue != other.queue || std::abs(one.share - other.share) > rounding ||
         std::abs(one.rival_share - other.rival_share) > rounding;
}

class Colouring {
 public:
  Colouring(const Scenario& scenario, const FlowGraph& flows)
      : processors_(&scenario.processors),
        flows_(flows),
        stages_(flows_.wiring().stages()),
        colours_(stages_ + 1, std::vector<std::size_t>(flows_.wiring().lines(0))) {
    std::size_t colours = 0;
    for (std::size_t refined = refine(); refined != colours; refined = refine()) {
      colours = refined;
    }
  }

  Symmetry symmetry(const Observation& observe) {
    // Colours count from 0 on each level until they are laid end to end here.
    std::size_t total = 0;
    for (auto& level : colours_) {
      for (std::size_t& colour : level) {
        colour += total;
      }
      total = std::ranges::max(level) + 1;
    }
    std::vector<QueueClass> result(total);
    for (std::size_t level = 0; level <= stages_; ++level) {
      for (std::size_t line = 0; line < colours_[level].size(); ++line) {
        QueueClass& each = result[colours_[level][line]];
        if (each.members == 0) {
          each = class_of(level, line);
        }
        ++each.members;
        if (observe.links && level > 0) {
          each.observed_lines.push_back(line);
        }
        if (level == 0 || level == stages_) {
          each.terminals.push_back(line);
        }
      }
    }
    if (const auto& path = observe.path) {
      std::size_t level = 0;
      for (const std::size_t line : flows_.wiring().path(path->processor, path->module)) {
        result[colours_[level++][line]].on_path = true;
      }
    }
    return {result, colours_};
  }

 private:
  /// The line with its neighbours' present colours.
  QueueClass class_of(std::size_t level, std::size_t line) const {
    QueueClass result{.level = level, .load = level == 0 ? processors_->load_of(line) : 0};
    for (const std::size_t side : {0U, 1U}) {
      if (level > 0) {
        const Stage& wiring = flows_.wiring().stage(level);
        const std::size_t input = wiring.line_into(wiring.switch_of(line), side);
        result.inputs[side] = {colours_[level - 1][input],
                               flows_.share(level - 1, input, wiring.output_of(line))};
      }
      if (level < stages_) {
        result.rival = colours_[level][rival_of(flows_.wiring().stage(level + 1), line)];
        result.targets[side] = target_of(flows_, colours_, level, line, side);
      }
    }
    return result;
  }

  /// Splits the colours of a level by what its lines see on one side. Returns their number.
  std::size_t split(std::size_t level, bool by_inputs) {
    std::map<Signature, std::size_t> colours;
    std::vector<std::size_t> recoloured;
    for (std::size_t line = 0; line < colours_[level].size(); ++line) {
      const QueueClass seen = class_of(level, line);
      const auto side = [&](std::size_t i) {
        const auto& target = seen.targets[i];
        return by_inputs ? link(seen.inputs[i].queue, seen.inputs[i].share)
                         : link(target.queue, target.share, target.rival_share);
      };
      const Link own{
          colours_[level][line], by_inputs ? 0 : seen.rival,
          std::bit_cast<std::uint64_t>(seen.load) ^ link(0, flows_.flow(level, line))[1]};
      const Signature signature{own, std::min(side(0), side(1)), std::max(side(0), side(1))};
      recoloured.push_back(colours.try_emplace(signature, colours.size()).first->second);
    }
    colours_[level] = std::move(recoloured);
    return colours.size();
  }

  /// One sweep downstream and one back. Returns the number of colours.
  std::size_t refine() {
    for (std::size_t level = 0; level <= stages_; ++level) {
      split(level, true);
    }
    std::size_t total = 0;
    for (std::size_t level = stages_ + 1; level-- > 0;) {
      total += split(level, false);
    }
    return total;
  }

  const Processors* processors_;
  const FlowGraph& flows_;
  std::size_t stages_;
  std::vector<std::vector<std::size_t>> colours_;
};

std::vector<QueueClass> one_class_per_level(const Scenario& scenario) {
  std::vector<QueueClass> classes;
  for (std::size_t level = 0; level <= scenario.shape().stages(); ++level) {
    const QueueClass::Input input{.queue = level - 1, .share = 0.5};
    const QueueClass::Target target =
        level < scenario.shape().stages()
            ? QueueClass::Target{.queue = level + 1, .share = 0.5, .rival_share = 0.5}
            : QueueClass::Target{};
    classes.push_back({.level = level,
                       .members = static_cast<double>(scenario.processors.count),
                       .load = level == 0 ? scenario.processors.load_of(0) : 0,
                       .inputs = {input, input},
                       .targets = {target, target},
                       .rival = level,
                       .on_path = scenario.observe.path.has_value()});
  }
  return classes;
}

}  // namespace

void add_members(const Scenario& scenario, const QueueClass& each, const ClassMeans& means,
                 Measurements& values) {
  for (const std::size_t terminal : each.terminals) {
    if (each.level == 0) {
      add_processor(scenario, terminal, means.flow, means.delay, values);
    } else {
      add_module(scenario, terminal, means.flow, values);
    }
  }
  for (const std::size_t line : each.observed_lines) {
    values[{Quantity::link_utilization, each.level, line}] = means.flow;
    values[{Quantity::link_occupancy, each.level, line}] = means.length;
  }
}

bool is_rival_mirrored(const std::vector<QueueClass>& classes, std::size_t queue) {
  const QueueClass::Target& own = classes[queue].targets[0];
  return differ(classes[classes[queue].rival].targets[0],
                {.queue = own.queue, .share = own.rival_share, .rival_share = own.share});
}

bool Symmetry::is_mirrored(const FlowGraph& flows, std::size_t level, std::size_t line) const {
  return differ(classes[class_of[level][line]].targets[0],
                target_of(flows, class_of, level, line, 0));
}

Symmetry find_symmetry(const Scenario& scenario, const FlowGraph& flows) {
  return Colouring(scenario, flows).symmetry(scenario.observe);
}

bool is_fully_symmetric(const Scenario& scenario) {
  return is_uniformly_loaded(scenario) && !scenario.observe.links;
}

std::vector<QueueClass> queue_classes(const Scenario& scenario) {
  return is_fully_symmetric(scenario) ? one_class_per_level(scenario)
                                      : find_symmetry(scenario, FlowGraph(scenario)).classes;
}

}  // namespace crosspoint
