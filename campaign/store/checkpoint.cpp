#include "campaign/store/checkpoint.hpp"

#include <fmt/format.h>

#include <utility>

#include "campaign/store/results_file.hpp"
#include "campaign/store/resume.hpp"

namespace crosspoint {
namespace {

Results resume_from(const std::filesystem::path& path, const Study& study, const Plan& plan) {
  Results stored = read_results(path);
  try {
    return resume(study, plan, std::move(stored));
  } catch (const InputError& error) {
    throw InputError({path}, error.what());
  }
}

std::size_t points_with_extra_replications(const Results& results, const Study& study,
                                           const Plan& plan) {
  std::size_t points = 0;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    const Scenario& scenario = study.points[index].scenario;
    if (point.replications > scenario.run.replications && holds_simulation(point, scenario, plan)) {
      ++points;
    }
  }
  return points;
}

/// Says what is kept. A point that lacks only a model's answer keeps its simulation.
std::string holdings(const Results& results, const Study& study, const Plan& plan) {
  std::size_t lacking_models = 0;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    if (point.state == PointResult::State::pending &&
        holds_simulation(point, study.points[index].scenario, plan)) {
      ++lacking_models;
    }
  }
  return fmt::format(
      "already holds {} of {} points{}", results.count(PointResult::State::done) + lacking_models,
      results.points.size(),
      lacking_models > 0
          ? fmt::format("; at {} of them only the models are solved again", lacking_models)
          : "");
}

}  // namespace

Checkpoint::Checkpoint(Storage storage)
    : storage_(std::move(storage)),
      file_(storage_.file.empty() ? nullptr : std::make_unique<ExclusiveFile>(storage_.file)) {
  if (file_ && !file_->is_locked()) {
    storage_.on_warning(fmt::format(
        "{} is on a file system without locks; if two runs write it at once, the last one wins",
        storage_.file.string()));
  }
}

Results Checkpoint::load(const Study& study, const Plan& plan, Results earlier) const {
  if (file_) {
    check_storable(study.swept_keys);
  }
  if (!file_ || storage_.overwrite || !std::filesystem::exists(storage_.file)) {
    return resume(study, plan, std::move(earlier));
  }
  try {
    Results results = resume_from(storage_.file, study, plan);
    storage_.on_notice(storage_.file.string() + " " + holdings(results, study, plan));
    if (const std::size_t points = points_with_extra_replications(results, study, plan);
        points > 0) {
      storage_.on_notice(
          fmt::format("{} of {} points keep more replications than run.replications asks for",
                      points, results.points.size()));
    }
    return results;
  } catch (const LockedFile&) {
    throw;  // Nothing is wrong with the file, so the advice to overwrite it would be bad.
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; choose another name, or pass --overwrite", error.what()));
  }
}

void Checkpoint::snapshot_if_due(const Results& results) {
  const auto start = Clock::now();
  if (!file_ || !changed_ || start < due_) {
    return;
  }
  try {
    file_->replace(results_image(results));
    changed_ = false;
  } catch (const std::exception& error) {
    if (!std::exchange(warned_, true)) {
      storage_.on_warning(fmt::format(
          "a snapshot was not stored: {}; the campaign goes on and tries again", error.what()));
    }
  }
  // Each snapshot is the whole file, so the pause after it is ten times as long as it took.
  const auto end = Clock::now();
  due_ = end + std::max<Clock::duration>(shortest_interval, 10 * (end - start));
}

void Checkpoint::close(const Results& results) {
  if (const auto file = std::move(file_); file && changed_) {
    file->replace(results_image(results));
  }
}

}  // namespace crosspoint
