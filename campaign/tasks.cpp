#include "campaign/tasks.hpp"

#include <atomic>

#include "campaign/point.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {

void work_on(Tasks& tasks, const Study& study, const Plan& plan) {
  // Threads that the points cannot use go to the replications within each.
  const std::size_t workers = footprint_of(study, plan).workers;
  std::atomic<std::size_t> working = workers;
  const Execution execution{plan.engine, [&] { return plan.threads / working; }, plan.on_progress,
                            plan.memory / 2 / static_cast<double>(workers)};
  parallel_for(workers, workers, [&](std::size_t /*worker*/) {
    while (auto task = tasks.take()) {
      const Scenario& scenario = study.points.at(task->point).scenario;
      tasks.finish({task->point, run_point(scenario, plan, execution, std::move(task->result))});
    }
    --working;
  });
}

}  // namespace crosspoint
