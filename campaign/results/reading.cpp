#include "campaign/results/reading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/store/versions.hpp"
#include "validation/intervals/estimate.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {
namespace {

std::optional<Reading> stored(const PointResult& point, const std::string& measure,
                              std::string_view source) {
  if (const Row* row = point.find(measure, source)) {
    return Reading{.status = row->status,
                   .value = row->value,
                   .half_width = row->half_width.value_or(row->samples.empty() ? 0 : HUGE_VAL),
                   .samples = row->samples,
                   .in_doubt = source == simulation_source && cast_doubt(point.warnings)};
  }
  // A source without an answer says so in its main rows only.
  const Row* main = point.find("throughput", source);
  return main != nullptr && !main->value ? std::optional(Reading{main->status}) : std::nullopt;
}

Reading power_of(Reading throughput, const Reading& delay, double confidence) {
  if (!throughput.value || !delay.value) {
    return {delay.status};
  }
  if (throughput.samples.empty()) {
    return {delay.status, *throughput.value / *delay.value};
  }
  std::ranges::transform(throughput.samples, delay.samples, throughput.samples.begin(),
                         std::divides{});
  const Estimate power = estimate(throughput.samples, confidence);
  return {.status = delay.status,
          .value = power.value,
          .half_width = power.half_width.value_or(HUGE_VAL),
          .samples = throughput.samples,
          .in_doubt = delay.in_doubt};
}

Reading complement(Reading share) {
  share.value = share.value ? std::optional(std::max(0.0, 1 - *share.value)) : std::nullopt;
  for (double& sample : share.samples) {
    sample = 1 - sample;
  }
  return share;
}

/// How much wider an interval is than the spread of its replications alone would make it.
double widening(const Reading& reading, double confidence) {
  return std::max(
      0.0, reading.half_width - estimate(reading.samples, confidence).half_width.value_or(0));
}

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
  // growing backlog. It is believed only in a steady state, and from three half-widths up.
  return loss->saturated() || *loss->value < 3 * loss->half_width ? 0 : *loss->value;
}

}  // namespace

std::optional<std::string> as_upper_bound(std::optional<double> value,
                                          std::optional<double> half_width) {
  if (!value || !half_width || !std::isnormal(*half_width) || *half_width < *value || *value < 0) {
    return std::nullopt;
  }
  // Two digits, rounded up so that it remains a bound.
  const double bound = *value + *half_width;
  const double digit = std::pow(10, std::floor(std::log10(bound)) - 1);
  const double shown = std::ceil(bound / digit) * digit;
  return needs_exponent(shown) ? fmt::format("< {:.1e}", shown) : fmt::format("< {:.2g}", shown);
}

std::string to_string(const Reading& reading) {
  if (!reading.value) {
    return reading.status;
  }
  if (const auto bound = as_upper_bound(reading.value, reading.half_width);
      bound && !reading.samples.empty() && !reading.in_doubt) {
    return *bound;
  }
  constexpr double rounding_error = 1e-9;
  if (reading.half_width < rounding_error * std::abs(*reading.value) ||
      !std::isnormal(reading.half_width)) {
    return needs_exponent(*reading.value) ? fmt::format("{:.3e}", *reading.value)
                                          : fmt::format("{:.6g}", *reading.value);
  }
  const int decimals =
      std::max(0, -static_cast<int>(std::floor(std::log10(reading.half_width / 2))));
  if (needs_exponent(*reading.value) && needs_exponent(reading.half_width)) {
    const auto after_point = [decimals](double number) {
      return std::max(0, decimals + static_cast<int>(std::floor(std::log10(std::abs(number)))));
    };
    return fmt::format("{:.{}e} ± {:.{}e}", *reading.value, after_point(*reading.value),
                       reading.half_width, after_point(reading.half_width));
  }
  return fmt::format("{:.{}f} ± {:.{}f}", *reading.value, decimals, reading.half_width, decimals);
}

std::optional<Reading> read_measure(const PointResult& point, const std::string& measure,
                                    std::string_view source) {
  if (measure == power_measure) {
    const auto throughput = stored(point, "throughput", source);
    const auto delay = stored(point, "delay", source);
    return throughput && delay ? std::optional(power_of(*throughput, *delay, point.confidence))
                               : std::nullopt;
  }
  auto reading = stored(point, measure, source);
  if (!reading && measure == "loss_probability") {
    const auto acceptance = stored(point, "acceptance", source);
    if (acceptance && !acceptance->saturated() && source == simulation_source &&
        counts_all_losses(point)) {
      return Reading{acceptance->status, 0, 0, std::vector<double>(acceptance->samples.size())};
    }
    return acceptance ? std::optional(complement(*acceptance)) : std::nullopt;
  }
  return reading;
}

std::string leading_source(const PointResult& point, const std::string& measure) {
  const auto first = std::ranges::find(point.rows, measure, &Row::measure);
  if (first == point.rows.end()) {
    return "";
  }
  const bool is_advised =
      first->source != simulation_source && point.find(measure, point.recommended) != nullptr;
  return is_advised ? point.recommended : first->source;
}

std::optional<Reading> leading_reading(const PointResult& point, const std::string& measure) {
  const std::string source = leading_source(point, measure);
  return source.empty() ? std::nullopt : read_measure(point, measure, source);
}

Better better_of(const std::string& measure) {
  const QuantityInfo* quantity = quantity_named(measure);
  return quantity != nullptr ? quantity->better : Better::neither;
}

Difference paired_difference(const Reading& first, const Reading& second, double confidence) {
  std::vector<double> gaps;
  std::ranges::transform(first.samples, second.samples, std::back_inserter(gaps), std::minus{});
  if (gaps.size() < 2) {
    return {*first.value - *second.value, first.half_width + second.half_width};
  }
  const Estimate gap = estimate(gaps, confidence);
  return {gap.value, *gap.half_width + widening(first, confidence) + widening(second, confidence)};
}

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
  constexpr double negligible_loss = 1e-4;
  const double lost = lost_share(point, source);
  const Row* starved = point.find("starvation", source);
  return {lost > negligible_loss ? lost : 0, starved != nullptr ? starved->value.value_or(0) : 0};
}

}  // namespace crosspoint
