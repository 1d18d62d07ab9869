#include "scenario/banks/paths.hpp"

#include "topologies/kinds/delta.hpp"

namespace crosspoint {

BankPaths::BankPaths(const BankNetwork& network)
    : ports_(static_cast<std::uint32_t>(network.radix > 0 ? 1 : network.outputs)) {
  if (network.radix == 0) {
    return;
  }
  Shape shape{perfect_shuffle};
  while (shape.switches.empty() || ports_ < std::max(network.inputs, network.outputs)) {
    shape.switches.push_back({network.radix, network.radix});
    ports_ *= static_cast<std::uint32_t>(network.radix);
  }
  stages_.emplace(shape);
  while (output_ports_.size() < network.outputs) {
    output_ports_.push_back(output_ports_.size() * ports_ / network.outputs);
  }
}

}  // namespace crosspoint
