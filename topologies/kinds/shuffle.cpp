#include <fmt/format.h>

#include "topologies/kinds/delta.hpp"

namespace crosspoint {
namespace {

Shape listed_stages(const Dimensions& dimensions) {
  return {perfect_shuffle,
          dimensions.stages.empty()
              ? stages_for({dimensions.processors, dimensions.modules}, dimensions.radix)
              : dimensions.stages};
}

std::optional<Conflict> check_listed_stages(const Dimensions& dimensions) {
  if (dimensions.stages.empty()) {
    return std::nullopt;
  }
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
  const Dimensions unaltered{dimensions.processors, dimensions.modules, 0, dimensions.stages};
  if (shuffle_topology().census(unaltered).links() > most_links / 2) {
    return {{"network.stages", fmt::format("needs more than {} links", most_links / 2)}};
  }
  return std::nullopt;
}

}  // namespace

Topology shuffle_topology() {
  return {.name = "shuffle",
          .help = "A shuffle network has any switches in each stage, so it covers delta networks.",
          .keys = {"network.stages", "network.radix", "network.dilation", "network.copies",
                   "network.failed_links"},
          .check = check_listed_stages,
          .shape = listed_stages};
}

}  // namespace crosspoint
