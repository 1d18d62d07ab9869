#include "bench/trials.hpp"

#include <numeric>

#include "models/bounds/busiest_link.hpp"
#include "models/catalogue.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::bench {
namespace {

Scenario for_a_while(Scenario scenario, std::size_t replications, double warmup, double length) {
  scenario.run.replications = replications;
  scenario.run.warmup = std::ceil(warmup);
  scenario.run.length = std::ceil(length);
  return scenario;
}

/// The middle of the last interval between a load that `holds` and one that does not.
double bisect(double low, double high, double precision, const auto& holds) {
  while (high - low > precision * high) {
    const double middle = std::midpoint(low, high);
    (holds(middle) ? low : high) = middle;
  }
  return std::midpoint(low, high);
}

double full_load_of(const Scenario& scenario) {
  if (!scenario.network.clocked()) {
    return 4;  // No module that is drawn serves as many.
  }
  return scenario.on_share();
}

class SystemTrial {
 public:
  explicit SystemTrial(const RandomSystem& system)
      : system_(system),
        light_(system.at_load(probing_load).scenario()),
        full_load_(full_load_of(light_)) {}

  Trial run() && {
    const Scenario overloaded = for_a_while(system_.at_load(full_load_).scenario(), 4, 1500, 2500);
    const double carried = simulate(overloaded).value_of({Quantity::throughput});
    const double limit = light_.can_saturate() ? saturation_load(carried) : carried;
    const bool keeps_all = light_.can_saturate() && !light_.can_lose();
    if (keeps_all) {
      add_saturation(limit);
    } else {
      add(overloaded, Regime::saturation);
    }
    const double saturation = keeps_all ? limit : std::min(limit, carried);
    add(briefly(system_.at_load(system_.share * saturation)), Regime::light);
    add(briefly(system_.at_load(system_.high_share * saturation)), std::nullopt);
    add(briefly(system_.stalling(saturation)), Regime::stalling);
    return std::move(trial_);
  }

 private:
  static constexpr double probing_load = 0.1;

  static Scenario briefly(const Keys& keys) {
    return keys.with({{{"run.replications", "4"}, {"run.budget", "30000"}}}).scenario();
  }

  /// Whether a backlog keeps under 0.4% of the 2,000 requests that each processor makes.
  bool carries(double load) const {
    const Outcome outcome =
        simulate(for_a_while(system_.at_load(load).scenario(), 2, 1000 / load, 2000 / load));
    return outcome.value_of({Quantity::acceptance}) >
           0.996 * (1 - outcome.value_of({Quantity::loss_probability}));
  }

  double highest_load() const {
    return light_.can_lose() || light_.can_combine()
               ? full_load_
               : std::min(full_load_, probing_load / highest_utilization(light_));
  }

  /// What an overloaded system carries is the answer if the loads on both sides of it agree.
  double saturation_load(double carried) const {
    const double highest = highest_load();
    const double guess = std::min(carried, highest);
    const auto holds = [&](double load) { return carries(load); };
    if (guess < highest / 5) {
      return bisect(0, highest, 0.02, holds);
    }
    if (!carries(0.97 * guess)) {
      return bisect(0, 0.97 * guess, 0.02, holds);
    }
    return 1.02 * guess >= highest || !carries(1.02 * guess) ? guess
                                                             : bisect(guess, highest, 0.02, holds);
  }

  void add_saturation(double simulated) {
    const Model& model = model_named("queueing-network");
    Sample sample{&model, light_, Regime::saturation, false, model.fit(light_).usable()};
    if (sample.answered) {
      const Measurements values = model.solve(light_).values;
      const auto given = values.find({Quantity::saturation_load});
      const auto holds = [&](double load) {
        return model.solve(system_.at_load(load).scenario()).status == Prediction::Status::solved;
      };
      const double predicted =
          given != values.end() ? given->second : bisect(0, highest_load(), 0.004, holds);
      sample.throughput = std::min(predicted, full_load_) / simulated - 1;
    }
    trial_.all.push_back(sample);
    trial_.on_target.push_back(sample);
  }

  void add(const Scenario& scenario, std::optional<Regime> target) {
    constexpr double most_seconds = 2;
    const Samples samples = sample_study({.points = {{.scenario = scenario}}}, 1, most_seconds);
    trial_.all.insert(trial_.all.end(), samples.begin(), samples.end());
    if (!target) {
      return;
    }
    const Model* general = &model_named("queueing-network");
    const auto found = std::ranges::find(samples, general, &Sample::model);
    Sample& sample = trial_.on_target.emplace_back(
        found != samples.end() ? *found : Sample{general, scenario, *target, false, false});
    sample.regime = *target;
    if (target != Regime::stalling) {
      (target == Regime::light ? sample.throughput : sample.delay).reset();
    }
  }

  const RandomSystem& system_;
  Scenario light_;
  double full_load_;
  Trial trial_;
};

}  // namespace

Trial try_system(const RandomSystem& system) {
  return SystemTrial(system).run();
}

}  // namespace crosspoint::bench
