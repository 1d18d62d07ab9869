#include "scenario/traffic/patterns.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <random>
#include <stdexcept>

namespace crosspoint {
namespace {

using Matrix = std::shared_ptr<const TrafficMatrix>;
using Row = TrafficMatrix::Row;

/// Every processor uses `row`, rotated by `shift(processor)`.
Matrix shifted(const Scenario& scenario, Row row, const auto& shift) {
  std::vector<TrafficMatrix::Profile> profiles(scenario.processors.count);
  for (std::size_t processor = 0; processor < profiles.size(); ++processor) {
    profiles[processor].shift = shift(processor);
  }
  return std::make_shared<TrafficMatrix>(std::vector<Row>{std::move(row)}, std::move(profiles));
}

Matrix shared_by_all(const Scenario& scenario, Row row) {
  return shifted(scenario, std::move(row), [](std::size_t) { return 0; });
}

/// Every processor addresses only `module_of(processor)`.
Matrix permutation(const Scenario& scenario, const auto& module_of) {
  Row row(scenario.module_count());
  row.at(0) = 1;
  return shifted(scenario, std::move(row), module_of);
}

Matrix uniform(const Scenario& scenario) {
  return shared_by_all(scenario, Row(scenario.module_count(), 1));
}

Matrix hot_spot(const Scenario& scenario) {
  const double fraction = scenario.traffic.fraction;
  Row row(scenario.module_count(), (1 - fraction) / static_cast<double>(scenario.module_count()));
  row.at(scenario.traffic.module) += fraction;
  return shared_by_all(scenario, std::move(row));
}

Matrix biased(const Scenario& scenario) {
  Row row(scenario.module_count(), 1);
  for (std::size_t module = 0; module < row.size(); ++module) {
    for (std::size_t bit = 1; bit < row.size(); bit *= 2) {
      row[module] *= (module & bit) == 0 ? scenario.traffic.bias : 1 - scenario.traffic.bias;
    }
  }
  return shared_by_all(scenario, std::move(row));
}

Matrix efos(const Scenario& scenario) {
  const std::size_t half = scenario.module_count() / 2;
  Row row(scenario.module_count());
  std::fill_n(row.begin(), half, 1);
  return shifted(scenario, std::move(row),
                 [half](std::size_t processor) { return processor % 2 * half; });
}

Matrix bit_reversal(const Scenario& scenario) {
  return permutation(scenario, [&](std::size_t processor) {
    std::size_t module = 0;
    for (std::size_t bit = 1; bit < scenario.module_count(); bit *= 2) {
      module = 2 * module + ((processor & bit) == 0 ? 0 : 1);
    }
    return module;
  });
}

Matrix from_file(const Scenario& scenario) {
  if (!scenario.traffic.matrix) {
    throw std::invalid_argument("the matrix pattern needs Traffic::matrix");
  }
  return scenario.traffic.matrix;
}

Matrix favourite(const Scenario& scenario) {
  const std::size_t modules = scenario.module_count();
  Row row(modules, (1 - scenario.traffic.fraction) / static_cast<double>(modules - 1));
  row.at(0) = scenario.traffic.fraction;
  return shifted(scenario, std::move(row),
                 [modules](std::size_t processor) { return processor % modules; });
}

Matrix bit_complement(const Scenario& scenario) {
  return permutation(
      scenario, [&](std::size_t processor) { return scenario.module_count() - 1 - processor; });
}

/// Moves the digits of a processor's number that are worth `weight` or more to its low end.
Matrix rotation(const Scenario& scenario, std::size_t weight) {
  return permutation(scenario, [&](std::size_t processor) {
    return processor % weight * (scenario.module_count() / weight) + processor / weight;
  });
}

std::size_t side_of(std::size_t square) {
  return static_cast<std::size_t>(std::lround(std::sqrt(square)));
}

Matrix transpose(const Scenario& scenario) {
  return rotation(scenario, side_of(scenario.module_count()));
}

Matrix shuffle(const Scenario& scenario) {
  return rotation(scenario, scenario.module_count() / 2);
}

/// Fisher and Yates on the generator's raw output, since std::shuffle differs between libraries.
Matrix random_permutation(const Scenario& scenario) {
  std::vector<std::size_t> modules(scenario.module_count());
  std::iota(modules.begin(), modules.end(), 0);
  std::mt19937_64 generator(scenario.run.seed);
  for (std::size_t left = modules.size(); left > 1; --left) {
    std::swap(modules[left - 1], modules[generator() % left]);
  }
  return permutation(scenario, [&](std::size_t processor) { return modules[processor]; });
}

std::size_t tiles_of(const Scenario& scenario) {
  const auto tiles = scenario.network.topology->tiles;
  return tiles != nullptr ? tiles(scenario.dimensions()) : 0;
}

Matrix local(const Scenario& scenario) {
  const std::size_t tiles = tiles_of(scenario);
  if (tiles == 0) {
    throw std::logic_error("the local pattern needs a topology with tiles");
  }
  const std::size_t processors = scenario.processors.count / tiles;
  const std::size_t modules = scenario.module_count() / tiles;
  const double fraction = scenario.traffic.fraction;
  Row row(scenario.module_count(),
          (1 - fraction) / static_cast<double>(scenario.module_count() - modules));
  std::fill_n(row.begin(), modules, fraction / static_cast<double>(modules));
  return shifted(scenario, std::move(row),
                 [=](std::size_t processor) { return processor / processors * modules; });
}

std::optional<std::string> obstacle_to_local(const Scenario& scenario) {
  if (tiles_of(scenario) > 1) {
    return std::nullopt;
  }
  return "needs two tiles or more: those of a hierarchy, the edge switches of a Clos network or a "
         "fat tree, or the nodes of a mesh or torus that has processors and modules at all of them";
}

std::vector<std::size_t> digits_of(const Scenario& scenario) {
  const auto digits = scenario.network.topology->digits;
  return digits != nullptr ? digits(scenario.dimensions()) : std::vector{scenario.processors.count};
}

/// Moves each coordinate of a processor on by `step(size)`, round its ring.
Matrix moved_in_each_dimension(const Scenario& scenario, auto step) {
  return permutation(scenario, [step, sizes = digits_of(scenario)](std::size_t processor) {
    std::size_t module = 0;
    for (std::size_t weight = 1; const std::size_t size : sizes) {
      module += (processor / weight + step(size)) % size * weight;
      weight *= size;
    }
    return module;
  });
}

Matrix tornado(const Scenario& scenario) {
  return moved_in_each_dimension(scenario, [](std::size_t size) { return (size + 1) / 2 - 1; });
}

Matrix neighbour(const Scenario& scenario) {
  return moved_in_each_dimension(scenario, [](std::size_t) { return std::size_t{1}; });
}

std::optional<std::string> obstacle_to_coordinates(const Scenario& scenario) {
  return digits_of(scenario).empty()
             ? std::optional("needs one processor and one module at every node")
             : std::nullopt;
}

}  // namespace

const std::vector<Pattern>& all_patterns() {
  using Count = std::size_t;
  using Needs = Pattern::Needs;
  static const Needs power_of_two{
      "as many modules as processors, and that a power of 2", [](Count processors, Count modules) {
        return processors == modules && modules > 1 && std::has_single_bit(modules);
      }};
  static const Needs equally_many{
      "as many modules as processors",
      [](Count processors, Count modules) { return processors == modules; }};
  static const std::vector<Pattern> patterns{
      {"uniform", "Every module is equally likely.", uniform},
      {"hot-spot",
       "traffic.fraction goes to traffic.module; the rest is uniform over all modules.",
       hot_spot,
       Needs{},
       {"traffic.fraction", "traffic.module"}},
      {"biased",
       "Each address bit is 0 with probability traffic.bias.",
       biased,
       Needs{"a power of 2 as the number of modules",
             [](Count, Count modules) { return std::has_single_bit(modules); }},
       {"traffic.bias"}},
      {"favourite",
       "traffic.fraction goes to the processor's own module (its number, modulo the modules); the "
       "rest is uniform over the others.",
       favourite,
       Needs{"2 modules or more", [](Count, Count modules) { return modules > 1; }},
       {"traffic.fraction"}},
      {"efos",
       "Even first, odd second: even processors address the lower half of the modules, odd ones "
       "the upper half.",
       efos,
       Needs{"an even number of modules", [](Count, Count modules) { return modules % 2 == 0; }}},
      {"bit-reversal", "A processor addresses its own number, bits reversed.", bit_reversal,
       power_of_two},
      {"bit-complement", "A processor addresses its own number, bits inverted.", bit_complement,
       power_of_two},
      {"transpose",
       "With processors and modules numbered in a square, the processor in row i and column j "
       "addresses the module in row j and column i.",
       transpose,
       Needs{"as many modules as processors, and that a square",
             [](Count processors, Count modules) {
               return processors == modules && side_of(modules) * side_of(modules) == modules;
             }}},
      {"shuffle", "A processor addresses its own number, bits rotated left.", shuffle,
       power_of_two},
      {"random-permutation", "Each processor has a module of its own, drawn once from run.seed.",
       random_permutation,
       Needs{"at least as many modules as processors",
             [](Count processors, Count modules) { return processors <= modules; }}},
      {"local",
       "traffic.fraction is uniform over the modules of the processor's own tile, and the rest "
       "over all others.",
       local,
       Needs{},
       {"traffic.fraction"},
       obstacle_to_local},
      {"tornado",
       "A processor addresses the module just short of half way round, in each of its coordinates.",
       tornado,
       equally_many,
       {},
       obstacle_to_coordinates},
      {"neighbour",
       "A processor addresses the module one step on in each of its coordinates.",
       neighbour,
       equally_many,
       {},
       obstacle_to_coordinates},
      {"stream",
       "Runs of traffic.run_length requests. Each run starts at a random word, and advances by "
       "traffic.stride words per request.",
       uniform,
       Needs{},
       {"traffic.run_length", "traffic.stride", "traffic.mapping"}},
      {"matrix",
       "Weights from traffic.file, one for each pair of processor and module.",
       from_file,
       Needs{},
       {"traffic.file"}},
      {"trace",
       "The requests that traffic.file records, in a table or as another tool wrote them.",
       nullptr,
       Needs{},
       {"traffic.file", "traffic.mapping"}},
  };
  return patterns;
}

const Pattern& pattern_of(const Scenario& scenario) {
  const auto found = std::ranges::find(all_patterns(), scenario.traffic.pattern, &Pattern::name);
  if (found == all_patterns().end()) {
    throw std::invalid_argument("unknown traffic pattern " + scenario.traffic.pattern);
  }
  return *found;
}

std::shared_ptr<const TrafficMatrix> traffic_matrix(const Scenario& scenario) {
  if (scenario.traffic.replayed()) {
    throw std::invalid_argument("a trace has no traffic matrix");
  }
  return pattern_of(scenario).matrix(scenario);
}

}  // namespace crosspoint
