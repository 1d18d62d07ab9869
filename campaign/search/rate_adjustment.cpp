// Lin (1991, section 5.3): the processors lower their load to what the network has accepted, again
// and again, until little enough is lost.
#include <fmt/format.h>

#include "campaign/search/trials.hpp"

namespace crosspoint {

std::vector<Answer> adjust_rate(Trials& trials, std::size_t point) {
  constexpr std::size_t most_steps = 200;
  constexpr double rounding_error = 1e-12;
  const Scenario& scenario = trials.study().points[point].scenario;
  if (!scenario.load_driven() || scenario.processors.load.size() != 1) {
    throw InputError("rate adjustment starts from one processors.load for all processors");
  }
  std::vector<Answer> steps;
  for (double load = scenario.processors.load.front();;) {
    const PointResult& trial =
        trials.run(point, {{*trials.request().key, Value{load}, {"rate adjustment"}}});
    Answer& step =
        steps.emplace_back(Answer{.value = Value{load}, .measures = trials.readings(trial)});
    if (trials.check(trial) == Trials::Compliance::meets) {
      return steps;
    }
    const Reading acceptance = trials.read(trial, "acceptance");
    const bool loses_none =
        acceptance.value >= 1 - rounding_error || trials.read(trial, "loss_probability").value == 0;
    if (!acceptance.value || loses_none || steps.size() == most_steps) {
      const bool missed = loses_none && trials.check(trial) == Trials::Compliance::fails;
      step.status = missed ? Answer::Status::impossible : Answer::Status::undecided;
      step.note =
          fmt::format("after {} steps the load {}, and {}", steps.size(),
                      steps.size() == most_steps ? "is still falling" : "can fall no further",
                      trials.shortfall(trial));
      return steps;
    }
    step.status = Answer::Status::step;
    load *= *acceptance.value;
  }
}

}  // namespace crosspoint
