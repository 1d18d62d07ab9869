#include "crosspoint/campaign/runner.hpp"

#include <algorithm>
#include <atomic>
#include <set>

#include "crosspoint/scenario/input_error.hpp"
#include "crosspoint/sim/parallel.hpp"
#include "crosspoint/validation/experiment.hpp"
#include "crosspoint/validation/verdict.hpp"

namespace crosspoint {
namespace {

/// The rows of a point, by measure and then in the order of their sources.
using Rows = std::map<Measure, std::vector<Row>>;

void add_simulation(const Outcome& outcome, Rows& rows) {
  for (const auto& [measure, found] : outcome.estimates) {
    Row row{to_string(outcome.status), measure.name(), std::string(simulation_source)};
    if (found) {
      row.value = found->value;
      row.half_width = found->half_width;
    }
    for (const Measurements& replication : outcome.replications) {
      row.samples.push_back(replication.at(measure));
    }
    rows[measure].push_back(std::move(row));
  }
}

void add_prediction(const Model& model, const Scenario& scenario,
                    const std::optional<Outcome>& outcome, Rows& rows) {
  const Prediction prediction = model.solve(scenario);
  // A model without an answer still gets rows, to say why.
  std::set<Measure> measures;
  if (prediction.values.empty() && model.role == Model::Role::predicts) {
    measures = {{Quantity::throughput}, {Quantity::delay}};
  }
  for (const auto& [measure, value] : prediction.values) {
    measures.insert(measure);
  }
  for (const Measure& measure : measures) {
    Row row{to_string(prediction.status), measure.name(), model.name};
    if (prediction.values.contains(measure)) {
      row.value = prediction.values.at(measure);
    }
    if (const auto comparison =
            outcome ? judge(prediction, *outcome, measure, scenario.run.tolerance) : std::nullopt) {
      row.error = comparison->error;
      row.error_half_width = comparison->half_width;
      row.verdict = to_string(comparison->verdict);
    }
    rows[measure].push_back(std::move(row));
  }
}

PointResult run_point(const Point& point, const Plan& plan, const Execution& execution) {
  const Scenario& scenario = point.scenario;
  PointResult result{point.coordinates, scenario.run.seed, scenario.run.confidence,
                     scenario.run.tolerance};
  result.clocked = scenario.network.clocked();
  Rows rows;
  std::optional<Outcome> outcome;
  if (plan.simulate) {
    outcome = simulate(scenario, execution);
    result.engine = outcome->engine;
    result.replications = outcome->replications.size();
    result.warmup = static_cast<double>(outcome->warmup) * outcome->tick;
    result.length = static_cast<double>(outcome->length) * outcome->tick;
    result.warnings = outcome->warnings;
    add_simulation(*outcome, rows);
  }
  for (const Model& model : plan.models) {
    if (model.fit(scenario).usable()) {
      add_prediction(model, scenario, outcome, rows);
    }
  }
  for (auto& [measure, of_measure] : rows) {
    std::ranges::move(of_measure, std::back_inserter(result.rows));
  }
  const auto predicts = [&](const Model& model) {
    return model.role == Model::Role::predicts && model.fit(scenario).usable();
  };
  if (!plan.simulate && std::ranges::none_of(plan.models, predicts)) {
    result.warnings.emplace_back("no model predicts this point; --verbose says why");
  }
  return result;
}

}  // namespace

void check_plan(const Study& study, const Plan& plan) {
  for (std::size_t index = 0; plan.simulate && index < study.points.size(); ++index) {
    const Point& point = study.points[index];
    if (const auto obstacle = engine_obstacle(point.scenario, plan.engine)) {
      throw InputError({describe_point(index, point.coordinates, study.swept_keys)}, *obstacle);
    }
  }
}

std::vector<std::string> sources_of(const Study& study, const Plan& plan) {
  std::vector<std::string> sources;
  if (plan.simulate) {
    sources.emplace_back(simulation_source);
  }
  for (const Model& model : plan.models) {
    if (std::ranges::any_of(
            study.points, [&](const Point& point) { return model.fit(point.scenario).usable(); })) {
      sources.push_back(model.name);
    }
  }
  return sources;
}

Results run_study(const Study& study, const Plan& plan) {
  check_plan(study, plan);
  Results results{study.title, study.swept_keys, std::vector<PointResult>(study.points.size()),
                  study.measures};
  // Threads that the points cannot use go to the replications within each.
  std::atomic<std::size_t> unfinished = study.points.size();
  const Execution execution{plan.engine,
                            [&] { return std::max<std::size_t>(1, plan.threads / unfinished); },
                            plan.on_progress};
  parallel_for(study.points.size(), plan.threads, [&](std::size_t index) {
    results.points[index] = run_point(study.points[index], plan, execution);
    --unfinished;
    if (plan.on_point) {
      plan.on_point(index, results.points[index]);
    }
  });
  return results;
}

}  // namespace crosspoint
