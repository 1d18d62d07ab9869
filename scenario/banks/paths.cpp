#include "scenario/banks/paths.hpp"

#include "topologies/kinds/delta.hpp"

namespace crosspoint {
namespace {

std::vector<std::size_t> spread_over(std::size_t ports, std::size_t components) {
  std::vector<std::size_t> places;
  while (places.size() < components) {
    places.push_back(places.size() * ports / components);
  }
  return places;
}

}  // namespace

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
  input_ports_ = spread_over(ports_, network.inputs);
  output_ports_ = spread_over(ports_, network.outputs);
}

}  // namespace crosspoint
