#include "campaign/results/saturation.hpp"

#include "campaign/results/reading.hpp"

namespace crosspoint {

bool is_saturated(const PointResult& point) {
  const auto throughput = leading_reading(point, "throughput");
  return throughput && throughput->saturated();
}

double Saturation::load() const {
  const bool is_between =
      throughput && last_steady && *throughput >= *last_steady && *throughput < first_saturated;
  return is_between ? *throughput : first_saturated;
}

std::optional<Saturation> saturation_of(const Results& results, const Curves& curves,
                                        std::size_t curve) {
  std::optional<Saturation> found;
  std::optional<double> last_steady;
  for (const std::size_t index : curves.points[curve]) {
    const PointResult& point = results.points[index];
    const auto throughput = leading_reading(point, "throughput");
    if (is_saturated(point)) {
      found = found.value_or(Saturation{last_steady, curves.x[index], throughput->value});
    } else if (const auto delay = leading_reading(point, "delay"); delay && delay->value) {
      found.reset();
      last_steady = curves.x[index];
    }
  }
  return curves.is_along_load() ? found : std::nullopt;
}

}  // namespace crosspoint
