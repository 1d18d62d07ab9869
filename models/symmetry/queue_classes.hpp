#pragma once

#include <array>
#include <vector>

#include "models/symmetry/stream_steps.hpp"
#include "scenario/measures.hpp"

namespace crosspoint {

/// Queues that the network's symmetry makes alike, so that a model solves them once. Uniform
/// traffic has one class per level; a matrix without symmetry has one per queue.
struct QueueClass {
  /// A class upstream that bids for this queue.
  struct Input {
    std::size_t queue;
    double share;  ///< The share of its bids that is for this queue.
  };
  /// The class at one output of the next switch.
  struct Target {
    std::size_t queue;
    double share;        ///< The share of this queue's bids that is for the target.
    double rival_share;  ///< The same for the rival.
  };

  std::size_t level = 0;
  double members = 0;
  double load = 0;                          ///< At level 0 only.
  std::array<Input, 2> inputs{};            ///< Not at level 0.
  std::array<Target, 2> targets{};          ///< Their shares are 0 at the last level.
  std::size_t rival = 0;                    ///< The class at the other input of the next switch.
  bool on_path = false;                     ///< Whether a member lies on `observe.path`.
  std::vector<std::size_t> observed_lines;  ///< Its members, with `observe.links`.
  /// At level 0 its processors, and at the last level its modules. It is empty where
  /// is_fully_symmetric().
  std::vector<std::size_t> terminals;
};

/// What a model finds for one member of a class.
struct ClassMeans {
  double flow = 0;  ///< Packets per cycle; at level 0, only those that reach their module.
  double length = 0;
  std::optional<double> delay;  ///< At level 0, that of the delivered requests.
};

/// Adds the measures of the class's processors, lines and modules that the scenario observes.
void add_members(const Scenario& scenario, const QueueClass& each, const ClassMeans& means,
                 Measurements& values);

/// Whether the rival of a class numbers the outputs of their switch the other way round.
bool is_rival_mirrored(const std::vector<QueueClass>& classes, std::size_t queue);

struct Symmetry {
  std::vector<QueueClass> classes;
  std::vector<std::vector<std::size_t>> class_of;  ///< By level and line.

  /// Whether a line numbers the outputs of its switch the other way round from its class.
  bool is_mirrored(const FlowGraph& flows, std::size_t level, std::size_t line) const;
};

Symmetry find_symmetry(const Scenario& scenario, const FlowGraph& flows);

/// Whether every processor sends alike to every module, so that each level is one class.
bool is_fully_symmetric(const Scenario& scenario);

/// Ordered by level, from the processors on. Classes refer to each other by index.
std::vector<QueueClass> queue_classes(const Scenario& scenario);

}  // namespace crosspoint
