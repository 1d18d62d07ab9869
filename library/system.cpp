#include <fmt/format.h>

#include <cmath>

#include "library/conversions.hpp"
#include "scenario/keys/domains.hpp"
#include "scenario/keys/keys.hpp"
#include "scenario/traffic/patterns.hpp"

namespace crosspoint {
namespace {

Value value_of(const std::string& name, const Scenario& scenario) {
  const Key& key = *with_standard_errors([&] { return &key_named(name, {}); });
  if (!key.applies.holds(scenario) || (parameter_key(name) != nullptr && !key.departs(scenario))) {
    throw std::invalid_argument(
        fmt::format("{} has no value in this system; it applies {}", name, key.applies.text));
  }
  return name == "memories.count" ? Value{static_cast<std::int64_t>(scenario.module_count())}
                                  : key.field.get(scenario);
}

}  // namespace

double System::number(const std::string& key, std::size_t index) const {
  const Value whole = value_of(key, *scenario_);
  const Value& value = whole.list() != nullptr ? whole.list()->at(index) : whole;
  if (const auto number = value.number()) {
    return *number;
  }
  if (const auto time = times().read(value)) {
    return time->mean();
  }
  if (to_label(value) == "unbounded" || to_label(value) == "unlimited") {
    return HUGE_VAL;
  }
  throw std::invalid_argument(fmt::format("{} = {} is not a number", key, to_toml(value)));
}

std::string System::text(const std::string& key) const {
  return to_label(value_of(key, *scenario_));
}

double System::share(std::size_t processor, std::size_t module) const {
  if (processor >= scenario_->processors.count || module >= scenario_->module_count()) {
    throw std::out_of_range(
        fmt::format("there is no path from processor {} to module {}", processor, module));
  }
  return traffic_matrix(*scenario_)->probability(processor, module);
}

std::vector<std::vector<double>> System::shares() const {
  if (scenario_->is_machine()) {
    throw std::invalid_argument("a machine of banks has no traffic matrix");
  }
  const auto matrix = traffic_matrix(*scenario_);
  std::vector<std::vector<double>> rows(matrix->processors());
  for (std::size_t processor = 0; processor < rows.size(); ++processor) {
    for (std::size_t module = 0; module < matrix->modules(); ++module) {
      rows[processor].push_back(matrix->probability(processor, module));
    }
  }
  return rows;
}

System System::copy() const {
  const auto owned = std::make_shared<const Scenario>(*scenario_);
  System lasting(*owned);
  lasting.owned_ = owned;
  return lasting;
}

}  // namespace crosspoint
