#include "crosspoint/scenario/patterns.hpp"

#include <algorithm>
#include <stdexcept>

namespace crosspoint {
namespace {

using Matrix = std::shared_ptr<const TrafficMatrix>;
using Row = TrafficMatrix::Row;

/// Every processor uses `row`, rotated by `shift(processor)`.
Matrix shifted(const Scenario& scenario, Row row, auto shift) {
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
Matrix permutation(const Scenario& scenario, auto module_of) {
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

}  // namespace

const std::vector<Pattern>& all_patterns() {
  static const std::vector<Pattern> patterns{
      {"uniform", "Every module is equally likely.", {}, uniform},
      {"hot-spot",
       "traffic.fraction goes to traffic.module; the rest is uniform over all modules.",
       {"traffic.fraction", "traffic.module"},
       hot_spot},
      {"biased", "Each address bit is 0 with probability traffic.bias.", {"traffic.bias"}, biased},
      {"efos",
       "Even first, odd second: even processors address the lower half of the modules, odd ones "
       "the upper half.",
       {},
       efos},
      {"bit-reversal", "A processor addresses its own number, bits reversed.", {}, bit_reversal},
      {"matrix",
       "Weights from traffic.file: a row per processor, a column per module.",
       {"traffic.file"},
       from_file},
  };
  return patterns;
}

std::shared_ptr<const TrafficMatrix> traffic_matrix(const Scenario& scenario) {
  const auto found = std::ranges::find(all_patterns(), scenario.traffic.pattern, &Pattern::name);
  if (found == all_patterns().end()) {
    throw std::invalid_argument("unknown traffic pattern " + scenario.traffic.pattern);
  }
  return found->matrix(scenario);
}

}  // namespace crosspoint
