// Runs the points of a study side by side. The command line and the library are its clients.
#pragma once

#include <atomic>
#include <future>
#include <stop_token>

#include "campaign/store/checkpoint.hpp"
#include "campaign/tasks.hpp"

namespace crosspoint {

/// A point that this process is simulating.
struct PointUnderWay {
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  Interim interim;
};

/// How far a run has come. Points that it took over from stored results do not count.
struct RunProgress {
  std::size_t points_done = 0;
  std::size_t points = 0;
  std::uint64_t ticks = 0;  ///< Simulated in this process, summed over the replications.
  std::map<std::size_t, PointUnderWay> under_way;
};

/// How a client follows a run and steers it. The callbacks come from the thread that called run().
struct RunHooks {
  std::stop_token stop;
  /// Called about twenty times a second, and when the last point is done.
  std::function<void(const RunProgress&)> on_progress;
  std::function<void(std::size_t point, const PointResult&)> on_point;
  /// The exception: it runs in a thread of its own, and may take tasks to have them done elsewhere.
  std::function<void(Tasks&)> delegate;
};

/// One run of a study. Its results depend neither on the number of threads nor on interruptions.
class Runner {
 public:
  /// Locks the results file and resumes from it, or from `earlier` if there is none. `study` and
  /// `plan` must outlive the runner. Throws InputError.
  Runner(const Study& study, const Plan& plan, Storage storage, Results earlier = {});
  /// Cancels the points that are under way, and waits for their threads.
  ~Runner();

  /// Runs the pending points, with snapshots in the file. Returns false if it was stopped first.
  /// It does not wait for cancelled points then, so that the finished ones can be stored at once.
  bool run(const RunHooks& hooks = {});
  /// Stores the results and releases the file. Throws if they could not be stored.
  void close() { checkpoint_.close(results_); }

  Results& results() { return results_; }

 private:
  bool gather(const RunHooks& hooks);
  void note_look(std::size_t point, Interim interim);
  /// Forgets the points that have finished, and gives the others.
  std::map<std::size_t, PointUnderWay> still_under_way();
  void cancel();

  const Study* study_;
  const Plan* plan_;
  Checkpoint checkpoint_;
  Results results_;
  TaskQueue queue_;
  std::stop_source cancellation_;
  std::atomic<std::uint64_t> ticks_ = 0;
  std::mutex under_way_mutex_;
  std::map<std::size_t, PointUnderWay> under_way_;
  std::vector<std::future<void>> jobs_;  ///< Last, because they use the other members to the end.
};

/// A whole run without a file, for the points that `earlier` does not hold yet.
Results run_study(const Study& study, const Plan& plan, Results earlier = {});

}  // namespace crosspoint
