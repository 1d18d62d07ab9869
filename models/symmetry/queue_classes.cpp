// Finds the classes by colour refinement: lines start with one colour per level and load, and a
// colour is split while its lines differ in the colours of their neighbours or in their shares.
#include "models/symmetry/queue_classes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

#include "models/assumptions.hpp"

namespace crosspoint {
namespace {

/// A neighbour's colour and two shares, rounded so that noise in the last digits splits nothing.
using Link = std::array<std::uint64_t, 3>;
using Signature = std::array<Link, 3>;

Link link(std::size_t colour, double share, double other_share = 0) {
  const auto rounded = [](double x) {
    return static_cast<std::uint64_t>(std::llround(x * 0x1p36));
  };
  return {colour, rounded(share), rounded(other_share)};
}

class Colouring {
 public:
  Colouring(const Scenario& scenario, const FlowGraph& flows)
      : processors_(&scenario.processors),
        flows_(flows),
        stages_(flows_.wiring().stages()),
        colours_(stages_ + 1, std::vector<std::size_t>(flows_.wiring().lines(0))) {
    for (std::size_t before = 0, after = refine(); after != before;) {
      before = std::exchange(after, refine());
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
        const std::size_t feeder = wiring.feeder(wiring.switch_of(line), side);
        result.feeders[side] = {colours_[level - 1][feeder],
                                flows_.share(level - 1, feeder, wiring.output_of(line))};
      }
      if (level < stages_) {
        const Stage& wiring = flows_.wiring().stage(level + 1);
        const std::size_t fed = wiring.switch_fed_by(line);
        const std::size_t rival = wiring.feeder(fed, 1 - wiring.input_fed_by(line));
        result.rival = colours_[level][rival];
        result.targets[side] = {colours_[level + 1][wiring.line(fed, side)],
                                flows_.share(level, line, side), flows_.share(level, rival, side)};
      }
    }
    return result;
  }

  /// Splits the colours of a level by what its lines see on one side. Returns their number.
  std::size_t split(std::size_t level, bool by_feeders) {
    std::map<Signature, std::size_t> colours;
    std::vector<std::size_t> recoloured;
    for (std::size_t line = 0; line < colours_[level].size(); ++line) {
      const QueueClass seen = class_of(level, line);
      const auto side = [&](std::size_t i) {
        const auto& target = seen.targets[i];
        return by_feeders ? link(seen.feeders[i].queue, seen.feeders[i].share)
                          : link(target.queue, target.share, target.rival_share);
      };
      const Link own{
          colours_[level][line], by_feeders ? 0 : seen.rival,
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
    const QueueClass::Feeder feeder{level - 1, 0.5};
    const QueueClass::Target target{level + 1, 0.5, 0.5};
    classes.push_back({level,
                       static_cast<double>(scenario.processors.count),
                       level == 0 ? scenario.processors.load_of(0) : 0,
                       {feeder, feeder},
                       {target, target},
                       level,
                       scenario.observe.path.has_value()});
  }
  return classes;
}

}  // namespace

bool is_rival_mirrored(const std::vector<QueueClass>& classes, std::size_t queue) {
  const QueueClass::Target& own = classes[queue].targets[0];
  const QueueClass::Target& other = classes[classes[queue].rival].targets[0];
  return other.queue != own.queue || std::abs(other.share - own.rival_share) > 1e-9 ||
         std::abs(other.rival_share - own.share) > 1e-9;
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
