#include <fmt/format.h>

#include "campaign/runner.hpp"
#include "crosspoint/crosspoint.hpp"
#include "library/errors.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

Model model_of(const OwnModel& own) {
  return {.name = own.name,
          .accepts = takes_everything(),
          .assess =
              [own](const Scenario& scenario) {
                return own.fits(System(scenario)) ? Fit::approximate("is the user's")
                                                  : Fit::none("declines this system");
              },
          .solve =
              [own](const Scenario& scenario) {
                Measurements values;
                for (const auto& [measure, value] : own.solve(System(scenario))) {
                  values[measure_named(measure)] = value;
                }
                return prediction_of(std::move(values));
              }};
}

}  // namespace

Campaign::Campaign(std::filesystem::path file) : file_(std::move(file)) {}

Campaign& Campaign::set(const std::string& key, const std::string& value) {
  overrides_.push_back(fmt::format("{}={}", key, value));
  return *this;
}

Campaign& Campaign::set(const std::string& key, double value) {
  return set(key, fmt::format("{}", value));
}

Campaign& Campaign::use_models(std::vector<std::string> names) {
  models_ = std::move(names);
  return *this;
}

Campaign& Campaign::add_model(OwnModel model) {
  if (!model.solve || !model.fits) {
    throw std::invalid_argument(fmt::format("the model {} lacks a function", model.name));
  }
  own_models_.push_back(std::move(model));
  return *this;
}

Campaign& Campaign::use_threads(std::size_t threads) {
  if (threads < 1 || threads > most_threads) {
    throw std::invalid_argument(fmt::format("a campaign takes 1 to {} threads", most_threads));
  }
  threads_ = threads;
  return *this;
}

Records Campaign::run() const {
  return execute(true);
}

Records Campaign::solve() const {
  return execute(false);
}

Records Campaign::execute(bool simulate) const {
  return with_standard_errors([&] {
    const Study study = load_study(file_, overrides_);
    Plan plan = plan_for(study, simulate, models_);
    plan.threads = threads_.value_or(available_cores());
    for (const OwnModel& own : own_models_) {
      add_own_model(plan, model_of(own), {});
    }
    return Records(std::make_shared<Results>(run_study(study, plan)));
  });
}

}  // namespace crosspoint
