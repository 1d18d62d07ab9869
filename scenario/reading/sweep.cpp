#include <fmt/format.h>

#include <cmath>

#include "scenario/reading/document.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

Settings range_of(const Key& key, const Written& range) {
  const auto number = [&](const char* name) {
    const Value* value = range.value.find(name);
    return value != nullptr ? value->number().value_or(std::nan("")) : std::nan("");
  };
  const double from = number("from");
  const double step = number("step");
  constexpr double slack = 1e-9;  // Keeps the last step where the division falls just short of it.
  const double steps = std::floor((number("to") - from) / step + slack);
  if (range.value.table()->size() != 3 || !std::isfinite(steps) || steps < 0) {
    throw InputError(range.origin, fmt::format("the range of {} takes three numbers, from, to and "
                                               "a step that leads from one to the other",
                                               key.name));
  }
  if (steps >= most_points) {
    throw InputError(range.origin,
                     fmt::format("the range of {} has more than {} values", key.name, most_points));
  }
  Settings values;
  for (std::size_t i = 0; i <= static_cast<std::size_t>(steps); ++i) {
    // Each value is rounded, so that the third step of 0.1 is the 0.3 that a user would type.
    const double next = from + static_cast<double>(i) * step;
    const bool rounding_residue = std::abs(next) < 1e-12 * std::abs(step);
    values.emplace_back(key, Value{rounding_residue ? 0.0 : rounded(next, 14)}, range.origin);
  }
  return values;
}

}  // namespace

Sweep sweep_over(const Key& key, const Written& values) {
  if (values.value.table() != nullptr) {
    return {range_of(key, values)};
  }
  const Value::List* list = values.value.list();
  if (list == nullptr || list->empty()) {
    throw InputError(values.origin, fmt::format("a sweep over {} takes a list of values, or "
                                                "{{ from = A, to = B, step = C }}",
                                                key.name));
  }
  return {mapped(*list, [&](const Value& item) { return Setting(key, item, values.origin); })};
}

}  // namespace crosspoint
