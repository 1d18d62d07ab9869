#include "topologies/kinds/delta.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// Factors of `number`, the largest first. Each gathers prime factors while it stays within `most`.
std::vector<std::size_t> factors_up_to(std::size_t number, std::size_t most) {
  std::vector<std::size_t> primes;
  for (std::size_t prime = 2; number > 1; ++prime) {
    for (; number % prime == 0; number /= prime) {
      primes.insert(primes.begin(), prime);
    }
  }
  std::vector<std::size_t> factors;
  for (const std::size_t prime : primes) {
    const auto fits = [&](std::size_t factor) { return factor * prime <= most; };
    if (const auto found = std::ranges::find_if(factors, fits); found != factors.end()) {
      *found *= prime;
    } else {
      factors.push_back(prime);
    }
  }
  std::ranges::sort(factors, std::greater{});
  return factors;
}

std::string proposal_for(const Dimensions& dimensions) {
  const auto as_pair = [](SwitchSize size) {
    return fmt::format("[{}, {}]", size.inputs, size.outputs);
  };
  const auto stages = stages_for({dimensions.processors, dimensions.modules}, dimensions.radix);
  return fmt::format("the shuffle topology takes any size, here with the stages [{}]",
                     fmt::join(mapped(stages, as_pair), ", "));
}

}  // namespace

std::size_t perfect_shuffle(std::size_t line, Shape::StageInputs stage) {
  const std::size_t switches = stage.lines / stage.radix;
  return line % switches * stage.radix + line / switches;
}

Shape square_stages(const Dimensions& dimensions, Shape::Permutation permutation) {
  Shape shape{permutation};
  for (std::size_t ports = 1; ports < dimensions.processors; ports *= dimensions.radix) {
    shape.switches.push_back({dimensions.radix, dimensions.radix});
  }
  return shape;
}

std::vector<std::string_view> keys_of_square_stages() {
  return {"network.radix", "network.extra_stages", "network.dilation", "network.copies",
          "network.failed_links"};
}

std::vector<std::size_t> digits_of_radix(const Dimensions& dimensions) {
  return std::vector(square_stages(dimensions, nullptr).stages(), dimensions.radix);
}

std::vector<SwitchSize> stages_for(SwitchSize whole, std::size_t radix) {
  std::vector<std::size_t> inputs = factors_up_to(whole.inputs, radix);
  std::vector<std::size_t> outputs = factors_up_to(whole.outputs, radix);
  const std::size_t count = std::max({inputs.size(), outputs.size(), std::size_t{1}});
  inputs.resize(count, 1);
  outputs.resize(count, 1);
  std::vector<SwitchSize> stages;
  std::ranges::transform(inputs, outputs, std::back_inserter(stages),
                         [](std::size_t in, std::size_t out) {
                           return SwitchSize{in, out};
                         });
  // Stages that widen go first, so that no level is narrower than both ends.
  std::ranges::stable_sort(stages, [](SwitchSize one, SwitchSize other) {
    return one.outputs * other.inputs > other.outputs * one.inputs;
  });
  return stages;
}

std::optional<Conflict> check_power_of_radix(const Dimensions& dimensions,
                                             std::string_view network) {
  const std::size_t radix = dimensions.radix;
  const std::size_t above = std::max(square_stages(dimensions, nullptr).lines(0), radix);
  if (above == dimensions.processors) {
    return std::nullopt;
  }
  const std::size_t below = std::max(above / radix, radix);
  return {{"processors.count",
           fmt::format("does not fit the {0} of radix {1}, which takes a power of {1}, such as {2} "
                       "or {3}; {4}",
                       network, radix, below, below * radix, proposal_for(dimensions))}};
}

std::optional<Conflict> check_square_stages(const Dimensions& dimensions, std::string_view name) {
  const std::string network = fmt::format("{} network", name);
  if (auto conflict = check_power_of_radix(dimensions, network)) {
    return conflict;
  }
  if (dimensions.modules != dimensions.processors) {
    return {
        {"memories.count",
         fmt::format("does not fit the {} of radix {}, which has as many modules as processors "
                     "({}); {}",
                     network, dimensions.radix, dimensions.processors, proposal_for(dimensions))}};
  }
  return std::nullopt;
}

Shape single_stage(const Dimensions& dimensions) {
  return {perfect_shuffle, {{dimensions.processors, dimensions.modules}}};
}

}  // namespace crosspoint
