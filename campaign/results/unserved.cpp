#include "campaign/results/unserved.hpp"

#include <fmt/format.h>

#include "campaign/results/reading.hpp"

namespace crosspoint {
namespace {

constexpr double negligible_loss = 1e-4;

std::string percentage(double share) {
  return fmt::format("{:.{}g}%", 100 * share, share < 0.99 ? 2 : 4);
}

double lost_share(const PointResult& point, std::string_view source) {
  const auto loss = read_measure(point, "loss_probability", source);
  if (!loss || !loss->value) {
    return 0;
  }
  if (point.find("loss_probability", source) != nullptr) {
    return *loss->value;
  }
  // This loss is 1 minus the acceptance, which also counts the requests under way and all of a
  // growing backlog. It is believed only in a steady state, and well clear of its interval.
  constexpr double half_widths = 3;
  return loss->saturated() || *loss->value < half_widths * loss->half_width ? 0 : *loss->value;
}

}  // namespace

bool is_of_completed_requests(const std::string& measure) {
  return better_of(measure) == Better::sooner;
}

std::string Unserved::clause() const {
  return fmt::format("{}{}{}", lost > 0 ? "loses " + percentage(lost) + " of its requests" : "",
                     lost > 0 && starved > 0 ? " and " : "",
                     starved > 0 ? "starves " + percentage(starved) + " of its processors" : "");
}

std::string Unserved::label() const {
  return fmt::format("{}{}{}", lost > 0 ? percentage(lost) + " lost" : "",
                     lost > 0 && starved > 0 ? ", " : "",
                     starved > 0 ? percentage(starved) + " starved" : "");
}

Unserved unserved_at(const PointResult& point, std::string_view source) {
  const double lost = lost_share(point, source);
  const Row* starved = point.find("starvation", source);
  return {lost > negligible_loss ? lost : 0, starved != nullptr ? starved->value.value_or(0) : 0};
}

}  // namespace crosspoint
