#include "report/picture/picture.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/results/curves.hpp"
#include "campaign/results/stored_scenario.hpp"
#include "report/picture/sketch.hpp"
#include "report/prose/limit.hpp"
#include "support/names.hpp"
#include "validation/bottleneck.hpp"

namespace crosspoint {
namespace {

/// By the source that has named the bottleneck, so that the picture and the sentence agree.
Usage usage_at(const Scenario& scenario, const PointResult& point, const std::string& source) {
  Usage usage{.occupancy = point.profile.occupancy};
  for (const Row& row : point.rows) {
    if (row.source == source && row.value && quantity_named(row.measure) != nullptr) {
      usage.values[measure_named(row.measure)] = *row.value;
    }
  }
  if (const auto bound = usage.values.find({Quantity::throughput_bound});
      bound != usage.values.end()) {
    usage.values.try_emplace({Quantity::throughput}, throughput_under(bound->second, scenario));
  }
  usage.components = busy_components(scenario, usage.values);
  return usage;
}

std::string title_of(const Results& results, std::size_t point, const Scenario& scenario) {
  const std::string name = Curves(results).point_name(point);
  if (!results.title.empty()) {
    return results.title + (name.empty() ? "" : " (" + name + ")");
  }
  const std::string kind =
      scenario.is_machine() ? "machine of banks" : std::string(scenario.network.topology->name);
  return name.empty() ? capitalised(kind) : name;
}

std::string colour_note(const Sketch& sketch, const Scenario& scenario, const std::string& source) {
  const bool has_switches =
      !scenario.is_machine() && !scenario.network.on_buses() && !scenario.network.on_platform();
  const bool has_samples =
      std::ranges::any_of(sketch.edges, [](const Edge& edge) { return edge.fullness.has_value(); });
  return fmt::format("Colours follow from {}.{}{}",
                     source == simulation_source ? "the simulation"
                                                 : "the model " + source + ", without a simulation",
                     has_switches ? " A switch has the colour of its busiest output." : "",
                     has_samples ? " A buffer shows how full it is on average." : "");
}

std::vector<std::string> notes_on(const Sketch& sketch, const Scenario& scenario,
                                  const Limit& limit) {
  std::vector<std::string> notes;
  if (limit.is_known()) {
    notes.push_back("The limit is " + limit.clause() + ".");
  }
  if (std::ranges::any_of(sketch.boxes, [](const Box& box) { return box.busy.has_value(); })) {
    notes.push_back(colour_note(sketch, scenario, limit.source));
  } else {
    notes.emplace_back("It has no colours, because no result says how busy it is.");
  }
  if (sketch.is_grouped) {
    notes.emplace_back(
        "A shape or a line can stand for a group, and then shows its busiest member.");
  }
  if (!scenario.is_machine() && scenario.network.replied() && !scenario.network.on_buses()) {
    notes.emplace_back(
        sketch.direction == Direction::replies
            ? "This is the network of the replies, which go from the modules to the processors. It "
              "has the busiest link."
            : "This is the network of the requests; that of the replies is not drawn.");
  }
  return notes;
}

}  // namespace

std::string picture_of(const Results& results, std::size_t point, const Study* study) {
  const auto [scenario, has_traffic] = study != nullptr
                                           ? StoredScenario{study->points.at(point).scenario}
                                           : stored_scenario(results.provenance, point);
  const Limit limit(results.points[point]);
  const Usage usage =
      has_traffic ? usage_at(scenario, results.points[point], limit.source) : Usage{};
  Sketch sketch = scenario.is_machine() ? sketch_machine(scenario.machine, usage)
                                        : sketch_network(scenario, usage);
  lay_out(sketch);
  Captions captions{title_of(results, point, scenario), notes_on(sketch, scenario, limit)};
  if (!has_traffic) {
    captions.notes.emplace_back(
        "The results file does not keep so long a trace; draw the scenario for colours.");
  }
  return to_svg(sketch, captions);
}

}  // namespace crosspoint
