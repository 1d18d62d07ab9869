#include "report/picture/picture.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/results/curves.hpp"
#include "campaign/results/reading.hpp"
#include "campaign/results/saturation.hpp"
#include "campaign/results/stored_scenario.hpp"
#include "report/picture/sketch.hpp"
#include "report/prose/limit.hpp"
#include "support/names.hpp"
#include "validation/bottleneck.hpp"

namespace crosspoint {
namespace {

/// The first source with a throughput that agrees with the leading one on saturation, which is the
/// leading one if it can be; or else the source of the stored bottleneck.
std::string source_of_colours(const PointResult& point) {
  const auto serves = [&](const Row& row) {
    return row.measure == "throughput" && row.value &&
           row.has_status(Outcome::Status::saturated) == is_saturated(point);
  };
  const Row* leading = point.find("throughput", leading_source(point, "throughput"));
  if (point.simulated() || (leading != nullptr && leading->value)) {
    return leading != nullptr ? leading->source : "";
  }
  const auto other = std::ranges::find_if(point.rows, serves);
  return other != point.rows.end() ? other->source : Limit(point).source;
}

/// The stored bottleneck can be that of another model, and the sentence must fit the colours.
Limit limit_by(const std::string& source, const Scenario& scenario, const PointResult& point,
               const Usage& usage) {
  if (Limit stored(point); stored.source == source) {
    return stored;
  }
  PointResult named;
  for (const auto& [measure, busy] : name_bottleneck(scenario, usage.values, is_saturated(point))) {
    named.rows.push_back({"", measure.name(), source, busy});
  }
  return Limit(named);
}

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
                     source == simulation_source ? "the simulated throughput"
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

/// What keeps the colours from being taken at face value.
std::vector<std::string> doubts_about(const PointResult& point, const Usage& usage) {
  std::vector<std::string> notes;
  if (is_saturated(point)) {
    notes.emplace_back(point.simulated() ? "The system is saturated."
                                         : "By the recommended model, the system is saturated.");
  }
  if (!point.rows.empty() && point.rows.front().has_status(Outcome::Status::deadlocked)) {
    notes.emplace_back("The system deadlocks.");
  }
  const auto& busiest = usage.components.busiest;
  if (!busiest.empty() && busiest.front().kind == Component::Kind::credit_loop) {
    notes.emplace_back(
        "The ringed link has the colour of its own use, not that of its credit loop.");
  }
  const bool falls_short =
      point.simulated()
          ? has_estimated_shares(point)
          : is_saturated(point) || unserved_at(point, leading_source(point, "throughput")).any();
  if (falls_short && !usage.components.links.empty()) {
    const bool is_observed =
        usage.values.contains({Quantity::link_utilization, 1, 0}) && point.simulated();
    notes.emplace_back(
        is_observed
            ? "The requests' links out of switches are measured; the other colours are estimates."
            : "Some requests are lost or held back, so the colours are estimates, which can be far "
              "off under uneven traffic or early in the network. observe.links measures the "
              "links.");
  }
  return notes;
}

}  // namespace

std::string picture_of(const Results& results, std::size_t point, const Study* study) {
  const auto [scenario, has_traffic] = study != nullptr
                                           ? StoredScenario{study->points.at(point).scenario}
                                           : stored_scenario(results.provenance, point);
  const PointResult& result = results.points[point];
  const std::string source = source_of_colours(result);
  const Usage usage = has_traffic ? usage_at(scenario, result, source) : Usage{};
  const Limit limit = limit_by(source, scenario, result, usage);
  Sketch sketch = scenario.is_machine() ? sketch_machine(scenario.machine, usage)
                                        : sketch_network(scenario, usage);
  lay_out(sketch);
  Captions captions{title_of(results, point, scenario), notes_on(sketch, scenario, limit)};
  captions.ring = limit.is_component() ? "bottleneck" : "busiest component";
  std::ranges::copy(doubts_about(result, usage), std::back_inserter(captions.notes));
  if (!has_traffic) {
    captions.notes.emplace_back(
        "The results file does not keep so long a trace; draw the scenario for colours.");
  }
  return to_svg(sketch, captions);
}

}  // namespace crosspoint
