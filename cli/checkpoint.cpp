#include "cli/checkpoint.hpp"

#include <fmt/format.h>

#include <utility>

#include "campaign/store/results_file.hpp"
#include "campaign/store/resume.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"

namespace crosspoint {
namespace {

constexpr std::chrono::seconds shortest_interval(2);

Results resume_from(const std::filesystem::path& path, const Study& study, const Plan& plan) {
  Results stored = read_results(path);
  try {
    return resume(study, plan, std::move(stored));
  } catch (const InputError& error) {
    throw InputError({path}, error.what());
  }
}

void note_extra_replications(const Results& results, const Study& study, const Plan& plan) {
  std::size_t points = 0;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    const PointResult& point = results.points[index];
    const Scenario& scenario = study.points[index].scenario;
    if (point.replications > scenario.run.replications && holds_simulation(point, scenario, plan)) {
      ++points;
    }
  }
  if (points > 0) {
    log_notice(fmt::format("{} of {} points keep more replications than run.replications asks for",
                           points, results.points.size()));
  }
}

}  // namespace

Checkpoint::Checkpoint(const Options& options)
    : path_(options.output), overwrite_(options.overwrite), due_(Clock::now() + shortest_interval) {
  if (!path_.empty()) {
    deferral_.emplace();
    file_.emplace(path_);
  }
  if (file_ && !file_->is_locked()) {
    log_warning(fmt::format(
        "{} is on a file system without locks; if two runs write it at once, the last one wins",
        path_.string()));
  }
}

Results Checkpoint::load(const Study& study, const Plan& plan) {
  if (file_) {
    check_storable(study.swept_keys);
  }
  if (!file_ || overwrite_ || !std::filesystem::exists(path_)) {
    return resume(study, plan);
  }
  try {
    Results results = resume_from(path_, study, plan);
    log_notice(fmt::format("{} already holds {} of {} points", path_.string(),
                           results.count(PointResult::State::done), results.points.size()));
    note_extra_replications(results, study, plan);
    return results;
  } catch (const LockedFile&) {
    throw;  // Nothing is wrong with it, so it is not one to overwrite.
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; choose another name, or pass --overwrite", error.what()));
  }
}

std::optional<std::string> Checkpoint::store(const Results& results) {
  const auto start = Clock::now();
  std::optional<std::string> fault;
  try {
    file_->replace(results_image(results));
    changed_ = false;
  } catch (const std::exception& error) {
    fault = error.what();
  }
  // Each snapshot is the whole file, so large ones come less often.
  due_ = Clock::now() + std::max<Clock::duration>(shortest_interval, 10 * (Clock::now() - start));
  return fault;
}

void Checkpoint::beat(const Results& results) {
  if (file_ && DeferredInterrupts::pending()) {
    if (const auto fault = changed_ ? store(results) : std::nullopt) {
      log_error("the latest results were not stored: " + *fault);
    } else {
      log_notice(fmt::format("{} of {} points are stored; the same command goes on from there",
                             results.count(PointResult::State::done), results.points.size()));
    }
    warn_of_versions(results);
    file_.reset();
    deferral_.reset();
  }
  const auto fault = file_ && changed_ && Clock::now() >= due_ ? store(results) : std::nullopt;
  if (fault && !std::exchange(warned_, true)) {
    log_warning(
        fmt::format("a snapshot was not stored: {}; the campaign goes on and tries again", *fault));
  }
}

bool Checkpoint::close(const Results& results) {
  const auto fault = file_ ? store(results) : std::nullopt;
  if (fault) {
    log_error("the results were not stored: " + *fault);
  }
  file_.reset();
  deferral_.reset();
  return !fault;
}

}  // namespace crosspoint
