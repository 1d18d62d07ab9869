#pragma once

#include "campaign/plan.hpp"

namespace crosspoint {

/// A point to complete, with what is known of it so far.
struct Task {
  std::size_t point = 0;
  PointResult result;
};

/// The open points of a study, for whoever comes free. Any thread may call its methods.
class Tasks {
 public:
  virtual ~Tasks() = default;

  /// Empty when none is left.
  virtual std::optional<Task> take() = 0;
  virtual void finish(Task done) = 0;
};

/// Does tasks on the plan's threads until none is left.
void work_on(Tasks& tasks, const Study& study, const Plan& plan);

}  // namespace crosspoint
