#include "campaign/store/resume.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/store/matching.hpp"
#include "campaign/store/versions.hpp"
#include "support/input_error.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

bool is_to_be_recomputed(const PointResult& stored, const Plan& plan) {
  return plan.recompute && is_outdated(stored);
}

bool is_complete(const PointResult& stored, const Scenario& scenario, const Plan& plan) {
  const auto lacks = [&](const Model& model) {
    const auto row = std::ranges::find(stored.rows, model.name, &Row::source);
    if (row == stored.rows.end()) {
      return model.fit(scenario).usable();
    }
    return model.may_change ||
           (row->has_status(Prediction::Status::too_costly) && plan.affords(model, scenario));
  };
  return stored.state == PointResult::State::done && stored.tolerance == scenario.run.tolerance &&
         !is_to_be_recomputed(stored, plan) &&
         (!plan.simulate || holds_simulation(stored, scenario, plan)) &&
         std::ranges::none_of(plan.models, lacks);
}

void check_sources(const Results& stored, const Study& study, const Plan& plan) {
  const std::vector<std::string> sources = sources_of(study, plan);
  for (const PointResult& point : stored.points) {
    for (const Row& row : point.rows) {
      // A model that is still asked for may have fitted in an older version, and no longer does.
      const bool retracted =
          is_outdated(point) && std::ranges::count(plan.models, row.source, &Model::name) > 0;
      if (std::ranges::count(sources, row.source) == 0 && !retracted) {
        throw InputError(fmt::format(
            "the file holds results from {}, which this command would not produce", row.source));
      }
    }
  }
}

}  // namespace

bool holds_simulation(const PointResult& stored, const Scenario& scenario, const Plan& plan) {
  if (stored.replications < scenario.run.replications || is_to_be_recomputed(stored, plan)) {
    return false;
  }
  const auto [asked, reached, spent_budget] = stored.stopping;
  // A run that used up its budget could end differently with a larger budget or a looser precision.
  return stored.simulated() && reached <= scenario.run.precision &&
         (spent_budget == 0 ||
          (budget_of(scenario) <= spent_budget && scenario.run.precision <= asked));
}

Results resume(const Study& study, const Plan& plan, Results stored) {
  const std::vector<Identity> identities = identify(study, plan.engine);
  const auto matches = match_points(study, identities, plan.engine, stored);
  check_sources(stored, study, plan);
  Results results{.title = study.title,
                  .swept_keys = study.swept_keys,
                  .points = std::vector<PointResult>(study.points.size()),
                  .measures = study.measures,
                  .provenance = study.provenance};
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    PointResult& point = results.points[index];
    if (matches[index]) {
      point = std::move(stored.points[*matches[index]]);
    }
    if (!is_complete(point, study.points[index].scenario, plan)) {
      point.state = PointResult::State::pending;
    }
    point.coordinates = study.points[index].coordinates;
    point.identity = identities[index].point;
    point.workload = identities[index].workload;
  }
  return results;
}

}  // namespace crosspoint
