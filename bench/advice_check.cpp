#include "bench/advice_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "models/advice.hpp"
#include "models/catalogue.hpp"

namespace crosspoint::bench {
namespace {

using Sentences = std::vector<std::string>;

/// The largest error that may come without a warning.
constexpr double unwarned = 0.1;
constexpr std::array measures{"throughput", "delay"};

double stated(const Weakness* weakness, std::size_t measure) {
  if (weakness == nullptr) {
    return 0;
  }
  return measure == 0 ? weakness->worst.throughput : weakness->worst.delay;
}

/// The samples of `model` to which `weakness` applies, or to which none does if that is null.
void check_region(const Model& model, const Weakness* weakness, std::span<const Sample> samples,
                  bool whole, Sentences& found) {
  for (std::size_t measure = 0; measure < measures.size(); ++measure) {
    double least = 0;  // The worst error, less and plus the simulation's interval.
    double most = 0;
    std::string point;
    for (const Sample& sample : samples) {
      const std::optional<Error>& error = sample.errors[measure];
      if (sample.model != &model || !error || find_weakness(model, sample.scenario) != weakness) {
        continue;
      }
      most = std::max(most, std::abs(error->value) + error->half_width);
      if (std::abs(error->value) - error->half_width > least) {
        least = std::abs(error->value) - error->half_width;
        point = sample.point;
      }
    }
    const double claim = stated(weakness, measure);
    const std::string subject = fmt::format(
        "{}, {}", model.name, weakness != nullptr ? weakness->where : "without a warning");
    if (least > (claim > 0 ? claim : unwarned)) {
      found.push_back(fmt::format("{}, is {:.1f}% off in {} at {}", subject, 100 * least,
                                  measures[measure], point));
    } else if (whole && claim > 1.25 * most) {
      found.push_back(fmt::format("{}, is said to be {:.0f}% off in {}, and is at most {:.1f}%",
                                  subject, 100 * claim, measures[measure], 100 * most));
    }
  }
}

/// Over the points and measures that both answer, the preferred model has the smaller mean error.
void check_preference(const Model& preferred, const Model& other, std::span<const Sample> samples,
                      Sentences& found) {
  std::map<std::string, const Sample*> of_other;
  for (const Sample& sample : samples) {
    if (sample.model == &other) {
      of_other[sample.point] = &sample;
    }
  }
  double excess = 0;
  for (const Sample& sample : samples) {
    const auto rival = of_other.find(sample.point);
    if (sample.model != &preferred || rival == of_other.end()) {
      continue;
    }
    for (std::size_t measure = 0; measure < measures.size(); ++measure) {
      const std::optional<Error>& own = sample.errors[measure];
      if (const std::optional<Error>& its = rival->second->errors[measure]; own && its) {
        excess += std::abs(own->value) - own->half_width - std::abs(its->value);
      }
    }
  }
  if (excess > 0) {
    found.push_back(
        fmt::format("{} is preferred to {}, and is less accurate", preferred.name, other.name));
  }
}

}  // namespace

Sentences contradictions(std::span<const Sample> samples, bool whole) {
  Sentences found;
  for (const Model& model : all_models()) {
    check_region(model, nullptr, samples, whole, found);
    for (const Weakness& weakness : model.weaknesses) {
      check_region(model, &weakness, samples, whole, found);
    }
    for (const Model& other : all_models()) {
      if (whole && model.preference < other.preference) {
        check_preference(model, other, samples, found);
      }
    }
  }
  return found;
}

}  // namespace crosspoint::bench
