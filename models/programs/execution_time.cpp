#include "models/programs/execution_time.hpp"

#include <numbers>

#include "models/numerics/boost_math.hpp"

namespace crosspoint {
namespace {

/// With m(i) the mean time that remains on entering state i, each visit to i adds the variance of
/// its own stay t(i), and
///
///   sum over j of P(i, j) (t(i) + m(j) - m(i))^2     for the choice of the next state.
double variance_of_execution(const ProgramClass& group, const Schedule& schedule) {
  const std::vector<double>& stays = schedule.stays;
  const auto remaining = expected_rewards(group.branches, stays);
  double variance = 0;
  for (std::size_t index = 0; index < stays.size(); ++index) {
    double added = schedule.variances[index];
    for (std::size_t next = 0; next < stays.size(); ++next) {
      added += group.branches[index][next] *
               std::pow(stays[index] + remaining[next] - remaining[index], 2);
    }
    variance += group.visits[index] * added;
  }
  return std::max(variance, 0.0);
}

}  // namespace

// The moments of the time beyond `earliest_` are integrals of the share that is not done, here by
// the midpoint rule.
ExecutionTime::ExecutionTime(const Scenario& scenario, const ProgramClasses& classes,
                             const std::vector<Schedule>& schedules) {
  for (std::size_t index = 0; scenario.programmed() && index < classes.size(); ++index) {
    if (scenario.processors.programs.all[classes[index].program].ends()) {
      const double mean = schedules[index].cycle;
      const double deviation = std::sqrt(variance_of_execution(classes[index], schedules[index]));
      executions_.push_back({classes[index].size(), mean, deviation});
      earliest_ = std::max(earliest_, mean - 8 * deviation);
      latest_ = std::max(latest_, mean + 10 * deviation + 30 * deviation * deviation / mean);
    }
  }
  constexpr int steps = 4000;
  const double step = (latest_ - earliest_) / steps;
  Moments beyond;
  for (int index = 0; step > 0 && index < steps; ++index) {
    const double time = (index + 0.5) * step;
    beyond.mix((1 - share_done_by(earliest_ + time)) * step, {1, 2 * time});
  }
  mean_ = earliest_ + beyond.mean;
  variance_ = std::max(beyond.square - beyond.mean * beyond.mean, 0.0);
}

double ExecutionTime::share_done_by(double time) const {
  double all_done = 1;
  for (const auto& [processors, mean, deviation] : executions_) {
    const double shape = std::pow(mean / deviation, 2);
    // A large shape makes the distribution normal, and the gamma function slow.
    const double scale = std::max(deviation, 1e-12 * mean) * std::numbers::sqrt2;
    all_done *= std::pow(
        shape < 1e4 ? gamma_p(shape, shape * time / mean) : std::erfc((mean - time) / scale) / 2,
        processors);
  }
  return all_done;
}

double ExecutionTime::quantile(double share) const {
  if (latest_ <= earliest_ || share_done_by(earliest_) >= share) {
    return earliest_;
  }
  return increasing_root([&](double time) { return share_done_by(time) - share; }, earliest_,
                         latest_);
}

}  // namespace crosspoint
