#include <fmt/format.h>

#include "topologies/kinds/delta.hpp"

namespace crosspoint {
namespace {

Shape listed_stages(const Dimensions& dimensions) {
  return {perfect_shuffle, {dimensions.stages.begin(), dimensions.stages.end()}};
}

std::optional<Conflict> check_listed_stages(const Dimensions& dimensions) {
  // In floating point, since the products of a wrong list can pass any integer.
  double inputs = 1;
  double outputs = 1;
  for (const SwitchSize size : dimensions.stages) {
    inputs *= static_cast<double>(size.inputs);
    outputs *= static_cast<double>(size.outputs);
  }
  if (inputs != static_cast<double>(dimensions.processors) ||
      outputs != static_cast<double>(dimensions.modules)) {
    return {{"network.stages",
             fmt::format("connects {} processors to {} modules, but processors.count is {} and "
                         "memories.count {}",
                         inputs, outputs, dimensions.processors, dimensions.modules)}};
  }
  constexpr std::size_t most_links = std::size_t{1} << 21U;
  if (shuffle_topology().census(dimensions).links() > most_links) {
    return {{"network.stages", fmt::format("needs more than {} links", most_links)}};
  }
  return std::nullopt;
}

}  // namespace

Topology shuffle_topology() {
  return {.name = "shuffle",
          .help = "A shuffle network has any switches in each stage, so it covers delta networks.",
          .keys = {"network.stages"},
          .check = check_listed_stages,
          .shape = listed_stages};
}

}  // namespace crosspoint
