#include "models/programs/tasks.hpp"

#include "models/network/sources.hpp"

namespace crosspoint {

// A change is saved only if the processor falls idle and the same task is the first to come back.
// That is one of J if the times away are exponential, and never if they are constant. An idle spell
// lasts for about 1/J of a time away.
TaskCycle::TaskCycle(const Scenario& scenario, network::Moments run, network::Moments away) {
  using network::Moments;
  const Processors& processors = scenario.processors;
  const auto tasks = static_cast<double>(processors.tasks);
  const Moments change = Moments::of(processors.switch_time, scenario.network.clocked());
  const double same_returns = std::min(away.variation(), 1.0) / tasks;
  double changes = tasks > 1 ? 1 : 0;
  constexpr int enough_steps = 20;
  for (int step = 0; step < (processors.switching() > 0 ? enough_steps : 1); ++step) {
    const Moments busy = run + Moments{changes * change.mean, changes * change.square};
    // Irregular times away bunch up the returns, and undo half of the regularity of the runs.
    const double regularity =
        std::max(1 - busy.variation(), 0.0) * (1 - std::min(away.variation(), 1.0) / 2);
    const double pace = 1 / std::max(busy.mean, 1e-9 * away.mean);
    rate = tasks > 1 ? network::stalling_rate(pace, regularity, tasks, away.mean)
                     : 1 / (busy.mean + away.mean);
    switching = changes * change.mean;
    const double falls_idle = network::ratio_or((1 - rate * busy.mean) * tasks, rate * away.mean);
    changes = 1 - same_returns * std::clamp(falls_idle, 0.0, 1.0);
  }
}

}  // namespace crosspoint
