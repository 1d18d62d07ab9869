#include "campaign/runner.hpp"

#include <algorithm>
#include <utility>

#include "campaign/store/resume.hpp"
#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

std::deque<Task> pending_tasks(const Study& study, const Plan& plan, const Results& results) {
  std::deque<Task> tasks;
  for (std::size_t index = 0; index < results.points.size(); ++index) {
    if (const PointResult& point = results.points[index];
        point.state == PointResult::State::pending) {
      const bool holds = holds_simulation(point, study.points[index].scenario, plan);
      tasks.push_back({index, holds ? point : PointResult{}});
    }
  }
  // Large and heavily loaded points take longest, and should not be the last to begin.
  std::ranges::stable_sort(tasks, std::greater{}, [&](const Task& task) {
    const Processors& processors = study.points[task.point].scenario.processors;
    return static_cast<double>(processors.count) *
           (processors.load.empty() ? 1 : processors.load.front());
  });
  return tasks;
}

/// Puts a finished point in the place of what was known of it.
void replace_point(PointResult& known, PointResult fresh) {
  if (known.simulated() && !fresh.simulated()) {
    // The longer run has failed, and the shorter one is better than none. It keeps its warnings.
    known.state = fresh.state;
    for (const std::string& warning : fresh.warnings) {
      add_unique(known.warnings, warning);
    }
    return;
  }
  fresh.coordinates = std::move(known.coordinates);
  fresh.identity = std::move(known.identity);
  fresh.workload = std::move(known.workload);
  known = std::move(fresh);
}

void rethrow_if_failed(std::future<void>& job) {
  if (job.valid() && job.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
    job.get();
  }
}

}  // namespace

Runner::Runner(const Study& study, const Plan& plan, Storage storage, Results earlier)
    : study_(&study),
      plan_(&plan),
      checkpoint_(std::move(storage)),
      results_(checkpoint_.load(study, plan, std::move(earlier))),
      queue_(pending_tasks(study, plan, results_)) {
  check_plan(study, plan);
}

Runner::~Runner() {
  cancel();
}

void Runner::cancel() {
  queue_.close();
  cancellation_.request_stop();
}

bool Runner::run(const RunHooks& hooks) {
  jobs_.push_back(std::async(std::launch::async, [this] {
    const CancellationScope scope(cancellation_.get_token());
    work_on(queue_, *study_, *plan_,
            {[this](std::uint64_t ticks) { ticks_ += ticks; },
             std::bind_front(&Runner::note_look, this)});
  }));
  if (hooks.delegate) {
    jobs_.push_back(std::async(std::launch::async, hooks.delegate, std::ref(queue_)));
  }
  try {
    if (!gather(hooks)) {
      cancel();
      return false;
    }
  } catch (...) {
    cancel();
    close();  // The finished points are as good as ever.
    throw;
  }
  jobs_.clear();
  // Even if no point had to run, the file takes this study's title, order and scenario text.
  checkpoint_.note_change();
  return true;
}

void Runner::note_look(std::size_t point, Interim interim) {
  const std::scoped_lock lock(under_way_mutex_);
  under_way_[point].interim = std::move(interim);
}

std::map<std::size_t, PointUnderWay> Runner::still_under_way() {
  const std::scoped_lock lock(under_way_mutex_);
  std::erase_if(under_way_, [this](const auto& entry) {
    return results_.points[entry.first].state != PointResult::State::pending;
  });
  return under_way_;
}

/// Enters the points as they finish. Returns false if the run is stopped before the last.
bool Runner::gather(const RunHooks& hooks) {
  constexpr std::chrono::milliseconds interval(50);
  RunProgress progress{.points = results_.count(PointResult::State::pending)};
  while (progress.points_done < progress.points && !hooks.stop.stop_requested()) {
    checkpoint_.snapshot_if_due(results_);
    for (auto& [index, result] : queue_.collect(interval)) {
      replace_point(results_.points.at(index), std::move(result));
      checkpoint_.note_change();
      ++progress.points_done;
      if (hooks.on_point) {
        hooks.on_point(index, results_.points[index]);
      }
    }
    std::ranges::for_each(jobs_, rethrow_if_failed);
    progress.ticks = ticks_;
    progress.under_way = still_under_way();
    if (hooks.on_progress) {
      hooks.on_progress(progress);
    }
  }
  return progress.points_done == progress.points;
}

Results run_study(const Study& study, const Plan& plan, Results earlier) {
  Runner runner(study, plan, {}, std::move(earlier));
  runner.run();
  return std::move(runner.results());
}

}  // namespace crosspoint
