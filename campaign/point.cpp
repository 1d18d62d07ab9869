#include "campaign/point.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "models/advice/advice.hpp"
#include "support/lists.hpp"
#include "validation/bottleneck.hpp"
#include "validation/checks/cross_check.hpp"
#include "validation/checks/failed_links.hpp"
#include "validation/experiment.hpp"
#include "validation/verdict.hpp"

namespace crosspoint {
namespace {

constexpr std::string_view failure_mark = " failed: ";

/// A prediction whose arithmetic has overflowed counts as not converged.
Prediction finite(Prediction prediction) {
  const auto is_finite = [](const auto& entry) { return std::isfinite(entry.second); };
  return std::ranges::all_of(prediction.values, is_finite)
             ? std::move(prediction)
             : Prediction{Prediction::Status::not_converged};
}

class PointRun {
 public:
  PointRun(const Scenario& scenario, PointResult start)
      : scenario_(&scenario), result_(std::move(start)) {
    result_.seed = scenario.run.seed;
    result_.confidence = scenario.run.confidence;
    result_.tolerance = scenario.run.tolerance;
    result_.clocked = scenario.network.clocked();
    result_.state = PointResult::State::done;
    result_.version = result_.simulated() ? result_.version : CROSSPOINT_VERSION;
    // Of earlier warnings only the simulation's own still hold: the models are solved anew.
    std::erase_if(result_.warnings, [&](const std::string& warning) {
      return !result_.simulated() || warning.find(failure_mark) != std::string::npos ||
             warning.starts_with(disagreement_mark);
    });
    if (result_.simulated()) {
      recall_simulation();
    }
    result_.rows.clear();
  }

  void simulate_once(const Execution& execution) {
    if (!outcome_) {
      attempt(std::string(simulation_source), [&] { record(simulate(*scenario_, execution)); });
    }
  }

  void solve(const Model& model, const Plan& plan) {
    attempt(model.name, [&] {
      add_prediction(model, plan.affords(model, *scenario_)
                                ? finite(model.solve(*scenario_))
                                : Prediction{Prediction::Status::too_costly});
    });
  }

  PointResult finish() {
    if (!outcome_ && evidence_) {
      attempt(evidence_->source, [&] { add_predicted_bottleneck(); });
    }
    std::size_t count = 0;
    for (const auto& [measure, rows] : rows_) {
      count += rows.size();
    }
    result_.rows.reserve(count);
    for (auto& [measure, rows] : rows_) {
      std::ranges::move(rows, std::back_inserter(result_.rows));
    }
    return std::move(result_);
  }

 private:
  void attempt(const std::string& source, const auto& work) {
    try {
      work();
    } catch (const std::bad_alloc&) {
      fail(source, "out of memory; try fewer threads, replications or processors");
    } catch (const std::exception& error) {
      fail(source, error.what());
    }
  }

  void fail(const std::string& source, std::string cause) {
    std::ranges::replace(cause, '\n', ' ');
    result_.state = PointResult::State::failed;
    result_.warnings.push_back(fmt::format("{}{}{}", source, failure_mark, cause));
    for (const Measure& measure : main_measures()) {
      rows_[measure].push_back({to_string(result_.state), measure.name(), source});
    }
  }

  static std::set<Measure> main_measures() { return {{Quantity::throughput}, {Quantity::delay}}; }

  void record(Outcome outcome) {
    result_.engine = outcome.engine;
    result_.replications = outcome.replications.size();
    result_.warmup = static_cast<double>(outcome.warmup) * outcome.tick;
    result_.length = static_cast<double>(outcome.length) * outcome.tick;
    result_.warnings = outcome.warnings;
    result_.stopping = {scenario_->run.precision, outcome.precision_reached,
                        outcome.budget_ended ? budget_of(*scenario_) : 0};
    result_.profile = outcome.profile;
    for (const auto& [measure, found] : outcome.estimates) {
      Row row{to_string(outcome.status), measure.name(), std::string(simulation_source)};
      if (found) {
        row.value = found->value;
        row.half_width = found->half_width;
      }
      row.samples.reserve(outcome.replications.size());
      for (const Measurements& replication : outcome.replications) {
        row.samples.push_back(replication.at(measure));
      }
      rows_[measure].push_back(std::move(row));
    }
    outcome_ = std::move(outcome);
  }

  /// Rebuilds from the stored rows as much of the simulation's outcome as a verdict needs.
  void recall_simulation() {
    Outcome& outcome = outcome_.emplace();
    outcome.inner_queues_unbounded = scenario_->can_saturate_inside();
    outcome.warnings = result_.warnings;
    for (Row& row : result_.rows) {
      if (row.source == simulation_source) {
        const Measure measure = measure_named(row.measure);
        for (const auto status : {Outcome::Status::saturated, Outcome::Status::imprecise,
                                  Outcome::Status::deadlocked}) {
          outcome.status = row.has_status(status) ? status : outcome.status;
        }
        outcome.estimates[measure] =
            row.value ? std::optional(Estimate{*row.value, row.half_width}) : std::nullopt;
        rows_[measure].push_back(std::move(row));
      }
    }
  }

  /// Without a simulation, the first model with a throughput names the bottleneck; else the bound.
  void note_evidence(const Model& model, const Prediction& prediction) {
    const Measure throughput{Quantity::throughput};
    if (prediction.values.contains(throughput) && (!evidence_ || evidence_->is_bound)) {
      evidence_ = {model.name, prediction};
    } else if (const auto bound = prediction.values.find({Quantity::throughput_bound});
               bound != prediction.values.end() && !evidence_) {
      const double assumed = throughput_under(bound->second, *scenario_);
      evidence_ = {model.name, {.values = {{throughput, assumed}}}, true};
    }
  }

  void add_predicted_bottleneck() {
    const auto& [status, values] = evidence_->prediction;
    for (const auto& [measure, busy] :
         name_bottleneck(*scenario_, values, status == Prediction::Status::saturated)) {
      rows_[measure].push_back({to_string(status), measure.name(), evidence_->source, busy});
    }
  }

  void add_prediction(const Model& model, const Prediction& prediction) {
    note_evidence(model, prediction);
    // A model without an answer still gets rows, to say why.
    std::set<Measure> measures;
    if (model.role == Model::Role::predicts &&
        (prediction.values.empty() || prediction.status == Prediction::Status::saturated)) {
      measures = main_measures();
    } else if (prediction.status == Prediction::Status::out_of_range) {
      measures = model.measures_with_range;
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
              outcome_ ? judge(prediction, *outcome_, measure, result_.tolerance) : std::nullopt) {
        row.error = comparison->error;
        row.error_half_width = comparison->half_width;
        row.verdict = to_string(comparison->verdict);
      }
      if (outcome_ && row.value && breaks_bound(*scenario_, *outcome_, measure, *row.value)) {
        row.verdict = to_string(Verdict::outside);
      }
      rows_[measure].push_back(std::move(row));
    }
    if (auto warning =
            outcome_ ? cross_check(*scenario_, *outcome_, model, prediction) : std::nullopt) {
      result_.warnings.push_back(std::move(*warning));
    }
  }

  struct Evidence {
    std::string source;
    Prediction prediction;
    bool is_bound = false;
  };

  const Scenario* scenario_;
  std::optional<Evidence> evidence_;
  PointResult result_;
  std::optional<Outcome> outcome_;
  std::map<Measure, std::vector<Row>> rows_;  ///< A measure's rows are in the order of the sources.
};

}  // namespace

std::vector<const Model*> answering_models(const Plan& plan, const PointResult& result) {
  using enum Prediction::Status;
  std::vector<const Model*> answering;
  for (const Model& model : plan.models) {
    const auto row = std::ranges::find(result.rows, model.name, &Row::source);
    if (row != result.rows.end() && model.role == Model::Role::predicts &&
        (row->has_status(solved) || row->has_status(saturated))) {
      answering.push_back(&model);
    }
  }
  return answering;
}

PointResult run_point(const Scenario& scenario, const Plan& plan, const Execution& execution,
                      PointResult result) {
  PointRun run(scenario, std::move(result));
  if (plan.simulate) {
    run.simulate_once(execution);
  }
  bool predicted = false;
  for (const Model& model : plan.models) {
    if (model.fit(scenario).usable()) {
      run.solve(model, plan);
      predicted = predicted || model.role == Model::Role::predicts;
    }
  }
  result = run.finish();
  const Model* best = recommended_model(answering_models(plan, result), scenario);
  result.recommended = best != nullptr ? best->name : "";
  for (const std::string& warning : failed_link_warnings(scenario)) {
    add_unique(result.warnings, warning);
  }
  for (const std::string& warning : scenario.traffic.report.warnings) {
    add_unique(result.warnings, warning);
  }
  if (!plan.simulate && !predicted) {
    const std::string nearest = nearest_models(plan.models, scenario);
    result.warnings.push_back("no model predicts this point" +
                              (nearest.empty() ? "" : ". " + nearest));
  }
  return result;
}

}  // namespace crosspoint
