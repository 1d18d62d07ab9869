#include "campaign/tasks.hpp"

#include <atomic>
#include <utility>

#include "campaign/point.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {

std::optional<Task> TaskQueue::take() {
  const std::scoped_lock lock(mutex_);
  if (open_.empty()) {
    return std::nullopt;
  }
  Task task = std::move(open_.front());
  open_.pop_front();
  return task;
}

void TaskQueue::finish(Task done) {
  const std::scoped_lock lock(mutex_);
  done_.push_back(std::move(done));
  if (--unfinished_ == 0) {
    all_finished_.notify_one();
  }
}

std::vector<Task> TaskQueue::collect(std::chrono::milliseconds interval) {
  std::unique_lock lock(mutex_);
  all_finished_.wait_for(lock, interval, [this] { return unfinished_ == 0; });
  return std::exchange(done_, {});
}

void TaskQueue::close() {
  const std::scoped_lock lock(mutex_);
  open_.clear();
}

void work_on(Tasks& tasks, const Study& study, const Plan& plan, const WorkHooks& hooks) {
  // Threads that the points cannot use go to the replications within each.
  const std::size_t workers = footprint_of(study, plan).workers;
  std::atomic<std::size_t> working = workers;
  const Execution common{.engine = plan.engine,
                         .threads = [&] { return plan.threads / working; },
                         .on_progress = hooks.on_ticks,
                         .memory = plan.memory / 2 / static_cast<double>(workers)};
  parallel_for(workers, workers, [&](std::size_t /*worker*/) {
    while (auto task = tasks.take()) {
      const Scenario& scenario = study.points.at(task->point).scenario;
      Execution execution = common;
      if (hooks.on_look) {
        execution.on_look = std::bind_front(hooks.on_look, task->point);
      }
      tasks.finish({task->point, run_point(scenario, plan, execution, std::move(task->result))});
    }
    --working;
  });
}

}  // namespace crosspoint
