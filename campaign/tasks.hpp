#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "campaign/plan.hpp"

namespace crosspoint {

/// A point to complete, with what is known of it so far.
struct Task {
  std::size_t point = 0;
  PointResult result;
};

/// The points that are still to do, for whichever worker comes free. Any thread may use it.
class Tasks {
 public:
  virtual ~Tasks() = default;

  /// Empty when none is left.
  virtual std::optional<Task> take() = 0;
  virtual void finish(Task done) = 0;
};

/// The tasks of a run in this process. Workers leave their results here, so that only one thread
/// ever touches the Results, and can store them while the work goes on.
class TaskQueue final : public Tasks {
 public:
  explicit TaskQueue(std::deque<Task> tasks) : open_(std::move(tasks)), unfinished_(open_.size()) {}

  std::optional<Task> take() override;
  void finish(Task done) override;
  /// The tasks finished since the last call. It first waits for `interval`, or until all are.
  std::vector<Task> collect(std::chrono::milliseconds interval);
  /// Hands out no further task.
  void close();

 private:
  std::mutex mutex_;
  std::condition_variable all_finished_;
  std::deque<Task> open_;
  std::vector<Task> done_;
  std::size_t unfinished_;
};

/// What the workers tell while they work, each from its own thread. See Execution.
struct WorkHooks {
  std::function<void(std::uint64_t)> on_ticks;
  std::function<void(std::size_t point, Interim)> on_look;
};

/// Does tasks on the plan's threads until none is left.
void work_on(Tasks& tasks, const Study& study, const Plan& plan, const WorkHooks& hooks = {});

}  // namespace crosspoint
