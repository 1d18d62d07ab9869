#include "report/prose/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scenario/measures.hpp"

#include "support/names.hpp"

namespace crosspoint {

std::string unit_of(const std::string& measure, std::size_t clocked, std::size_t asynchronous) {
  const QuantityInfo* quantity = quantity_named(measure);
  std::string unit = quantity != nullptr ? quantity->unit : "";
  // Units are declared in cycles.
  if (const std::size_t at = unit.find("cycle"); at != std::string::npos && asynchronous > 0) {
    unit.replace(at, 5, clocked == 0 ? "time unit" : "cycle or time unit");
  }
  return unit;
}

std::string unit_of(const std::string& measure, const Results& results) {
  const auto asynchronous = std::ranges::count(results.points, false, &PointResult::clocked);
  const auto clocked = std::ranges::count_if(results.points, [](const PointResult& point) {
    return point.clocked && !point.rows.empty();
  });
  return unit_of(measure, static_cast<std::size_t>(clocked),
                 static_cast<std::size_t>(asynchronous));
}

std::string as_percentage(const Difference& relative) {
  const int decimals = relative.half_width < 0.001 ? 2 : 1;
  return fmt::format("{:.{}f}% ± {:.{}f}%", 100 * std::abs(relative.value), decimals,
                     100 * relative.half_width, decimals);
}

std::string enumeration(std::vector<std::string> items) {
  if (constexpr std::size_t most = 5; items.size() > most) {
    items[most - 1] = fmt::format("{} more", items.size() - most + 1);
    items.resize(most);
  }
  return enumerated(items, "and");
}

std::vector<std::string> abridged(std::vector<std::string> sentences, std::size_t most,
                                  const std::string& rest) {
  if (sentences.size() > most + 1) {
    sentences[most] =
        fmt::format("{} more such findings are left out; {}.", sentences.size() - most, rest);
    sentences.resize(most + 1);
  }
  return sentences;
}

}  // namespace crosspoint
