#include "tests/support/predictions.hpp"

#include <cmath>

#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {

Prediction solve(const std::string& model, const Scenario& scenario) {
  const Fit fit = model_named(model).fit(scenario);
  INFO(fit.reason);
  REQUIRE(fit.usable());
  return model_named(model).solve(scenario);
}

void check_digits(const std::string& model, const std::string& settings, Quantity quantity,
                  const std::string& digits) {
  INFO(model << ": " << settings);
  check_digits(solve(model, scenario_of(settings)), {quantity}, digits);
}

void check_digits(const Prediction& prediction, const Measure& measure, const std::string& digits) {
  INFO(measure.name());
  const auto decimals = static_cast<double>(digits.size() - digits.find('.') - 1);
  CHECK(prediction.values.at(measure) ==
        Approx(std::stod(digits)).epsilon(0).margin(0.5 * std::pow(10, -decimals)));
}

void check_agreement(const Outcome& outcome, const Measure& measure, Figure expected,
                     double precision) {
  const Estimate found = outcome.estimates.at(measure).value();
  INFO(measure.name() << " " << found.value << " +- " << *found.half_width);
  CHECK(std::abs(found.value - expected.value) <=
        2 * std::hypot(*found.half_width, expected.half_width));
  CHECK(*found.half_width <= precision * std::abs(found.value));
}

}  // namespace crosspoint
