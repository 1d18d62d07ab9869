#include "campaign/runner.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <utility>

#include "campaign/store/resume.hpp"
#include "campaign/tasks.hpp"

namespace crosspoint {
namespace {

/// Workers leave their results here, so that only one thread ever touches the Results, and can
/// store them while the work goes on.
class Board final : public Tasks {
 public:
  Board(const Study& study, const Plan& plan, const Results& results) {
    for (std::size_t index = 0; index < results.points.size(); ++index) {
      if (const PointResult& point = results.points[index];
          point.state == PointResult::State::pending) {
        const bool holds = holds_simulation(point, study.points[index].scenario, plan);
        open_.push_back({index, holds ? point : PointResult{}});
      }
    }
    // Large and heavily loaded points take longest, and should not be the last to begin.
    std::ranges::stable_sort(open_, std::greater{}, [&](const Task& task) {
      const Processors& processors = study.points[task.point].scenario.processors;
      return static_cast<double>(processors.count) *
             (processors.load.empty() ? 1 : processors.load.front());
    });
    unfinished_ = open_.size();
  }

  std::optional<Task> take() override {
    const std::scoped_lock lock(guard_);
    if (open_.empty()) {
      return std::nullopt;
    }
    Task task = std::move(open_.front());
    open_.pop_front();
    return task;
  }

  void finish(Task done) override {
    const std::scoped_lock lock(guard_);
    done_.push_back(std::move(done));
    if (--unfinished_ == 0) {
      all_finished_.notify_one();
    }
  }

  /// The tasks that are finished within a beat.
  std::vector<Task> collect() {
    std::unique_lock lock(guard_);
    all_finished_.wait_for(lock, std::chrono::milliseconds(50),
                           [this] { return unfinished_ == 0; });
    return std::exchange(done_, {});
  }

  void close() {
    const std::scoped_lock lock(guard_);
    open_.clear();
  }

 private:
  std::mutex guard_;
  std::condition_variable all_finished_;
  std::deque<Task> open_;
  std::vector<Task> done_;
  std::size_t unfinished_;
};

void enter(PointResult fresh, PointResult& place) {
  if (place.simulated() && !fresh.simulated()) {
    // The longer run has failed, and the shorter one is better than none. It keeps its warnings.
    place.state = fresh.state;
    for (std::string& warning : fresh.warnings) {
      if (std::ranges::count(place.warnings, warning) == 0) {
        place.warnings.push_back(std::move(warning));
      }
    }
    return;
  }
  fresh.coordinates = std::move(place.coordinates);
  fresh.identity = std::move(place.identity);
  fresh.workload = std::move(place.workload);
  place = std::move(fresh);
}

void rethrow_if_failed(std::future<void>& job) {
  if (job.valid() && job.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
    job.get();
  }
}

void gather(Board& board, const Plan& plan, std::vector<std::future<void>>& jobs,
            Results& results) {
  for (std::size_t open = results.count(PointResult::State::pending); open > 0;) {
    for (auto& [index, result] : board.collect()) {
      enter(std::move(result), results.points.at(index));
      --open;
      if (plan.on_point) {
        plan.on_point(index, results.points[index]);
      }
    }
    if (plan.on_beat && open > 0) {
      plan.on_beat(results);
    }
    std::ranges::for_each(jobs, rethrow_if_failed);
  }
}

}  // namespace

Results run_study(const Study& study, const Plan& plan) {
  return run_study(study, plan, resume(study, plan));
}

Results run_study(const Study& study, const Plan& plan, Results results) {
  check_plan(study, plan);
  Board board(study, plan, results);
  std::vector<std::future<void>> jobs;
  jobs.push_back(std::async(std::launch::async, [&] { work_on(board, study, plan); }));
  if (plan.delegate) {
    jobs.push_back(std::async(std::launch::async, [&] { plan.delegate(board); }));
  }
  try {
    gather(board, plan, jobs, results);
  } catch (...) {
    board.close();
    throw;
  }
  return results;
}

}  // namespace crosspoint
