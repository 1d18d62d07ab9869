#include "topologies/kinds/delta.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace crosspoint {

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

std::optional<Conflict> check_square_stages(const Dimensions& dimensions, std::string_view name) {
  const std::size_t count = dimensions.processors;
  const std::size_t radix = dimensions.radix;
  const std::string network = fmt::format("the {} network of radix {}", name, radix);
  const std::size_t above = std::max(square_stages(dimensions, nullptr).lines(0), radix);
  if (above != count) {
    const std::size_t below = std::max(above / radix, radix);
    return {{"processors.count", fmt::format("does not fit {}, which takes a power of {}, such as "
                                             "{} or {}; the shuffle topology takes other sizes",
                                             network, radix, below, below * radix)}};
  }
  if (dimensions.modules != count) {
    return {
        {"memories.count", fmt::format("does not fit {}, which has as many modules as processors "
                                       "({}); the shuffle topology takes other sizes",
                                       network, count)}};
  }
  return std::nullopt;
}

Shape single_stage(const Dimensions& dimensions) {
  return {perfect_shuffle, {{dimensions.processors, dimensions.modules}}};
}

}  // namespace crosspoint
