#include "campaign/store/resume.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <set>

#include "campaign/store/identity.hpp"
#include "campaign/store/versions.hpp"
#include "support/input_error.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

/// The indices of points by their number of replications, which is 0 where none was simulated.
using ByReplications = std::multimap<std::size_t, std::size_t>;

/// Points of one identity, which differ at most in their replications.
struct Group {
  ByReplications wanted;
  ByReplications stored;
};

/// Finds which stored point belongs to which point of a study. `identities` are the study's.
class Matcher {
 public:
  Matcher(const Study& study, const std::vector<Identity>& identities, EngineKind engine,
          const Results& stored)
      : study_(&study), identities_(&identities), engine_(engine), stored_(&stored) {}

  /// For each point of the study, the number of its stored point, if it has one. Throws InputError,
  /// saying what differs, if a stored result would have no place.
  std::vector<std::optional<std::size_t>> match() {
    for (std::size_t index = 0; index < study_->points.size(); ++index) {
      groups_[(*identities_)[index].point].wanted.emplace(
          study_->points[index].scenario.run.replications, index);
    }
    group_stored_points();
    matches_.resize(study_->points.size());
    for (auto& [identity, group] : groups_) {
      match_within(group);
    }
    return std::move(matches_);
  }

 private:
  void group_stored_points() {
    std::vector<std::size_t> unmatched;
    for (std::size_t index = 0; index < stored_->points.size(); ++index) {
      if (const PointResult& point = stored_->points[index];
          !point.rows.empty() && !join(point.identity, index)) {
        unmatched.push_back(index);
      }
    }
    for (const std::size_t replications : counts_to_try(unmatched)) {
      const std::map<std::string, std::string> present =
          unmatched.empty() ? std::map<std::string, std::string>{} : by_old_identity(replications);
      std::erase_if(unmatched, [&](std::size_t index) {
        const auto found = present.find(stored_->points[index].identity);
        return found != present.end() && join(found->second, index);
      });
    }
    if (!unmatched.empty()) {
      refuse(unmatched.front());
    }
  }

  /// Puts a stored point into the group of `identity`, if the study has one.
  bool join(const std::string& identity, std::size_t index) {
    const auto group = groups_.find(identity);
    if (group != groups_.end()) {
      group->second.stored.emplace(stored_->points[index].replications, index);
    }
    return group != groups_.end();
  }

  /// The replications that version 0.1.0 may have counted in the identities of these stored points.
  /// An unsimulated point does not record them, so those of the study are tried.
  std::set<std::size_t> counts_to_try(const std::vector<std::size_t>& unmatched) const {
    std::set<std::size_t> counts;
    for (const std::size_t index : unmatched) {
      counts.insert(stored_->points[index].replications);
    }
    if (counts.erase(0) > 0) {
      for (const Point& point : study_->points) {
        counts.insert(point.scenario.run.replications);
      }
    }
    return counts;
  }

  /// The study's identities, by those that version 0.1.0 gave its points with `replications`.
  std::map<std::string, std::string> by_old_identity(std::size_t replications) const {
    const std::vector<Identity> old = identify(*study_, engine_, replications);
    std::map<std::string, std::string> present;
    for (std::size_t index = 0; index < old.size(); ++index) {
      present[old[index].point] = (*identities_)[index].point;
    }
    return present;
  }

  /// A stored point goes to the study's point with the same number of replications, or else to one
  /// with more, which will replace it. It stands in for one with fewer only if the study does not
  /// tell its points apart by that number.
  void match_within(Group& group) {
    ByReplications& vacant = group.wanted;
    const bool count_is_a_name = std::ranges::count(study_->swept_keys, "run.replications") > 0 ||
                                 vacant.begin()->first != vacant.rbegin()->first;
    std::set<std::size_t> placed{0};
    const auto place = [&](const auto& stored, ByReplications::iterator wanted) {
      if (wanted == vacant.end()) {
        return false;
      }
      matches_[wanted->second] = stored.second;
      placed.insert(stored.first);
      vacant.erase(wanted);
      return true;
    };
    std::erase_if(group.stored, [&](const auto& stored) {
      const auto [first, last] = vacant.equal_range(stored.first);
      return first != last && place(stored, first);
    });
    // The point with the most replications goes first, since it has the fewest places to go.
    for (const auto& stored : std::views::reverse(group.stored)) {
      const auto wanted = count_is_a_name ? vacant.lower_bound(stored.first) : vacant.begin();
      // A stored point without a place may be dropped if an equal one has found a place.
      if (!place(stored, wanted) && !placed.contains(stored.first)) {
        refuse(stored.second);
      }
    }
  }

  [[noreturn]] void refuse(std::size_t index) const {
    const std::vector<std::string> causes = differences(*stored_, index, *study_, engine_);
    throw InputError(
        fmt::format("the file holds results of another scenario: its {} is not in this study{}",
                    describe_point(*stored_, index),
                    causes.empty() ? "" : fmt::format(" ({})", fmt::join(causes, "; "))));
  }

  const Study* study_;
  const std::vector<Identity>* identities_;
  EngineKind engine_;
  const Results* stored_;
  std::map<std::string, Group> groups_;
  std::vector<std::optional<std::size_t>> matches_;
};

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
  const auto matches = Matcher(study, identities, plan.engine, stored).match();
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
