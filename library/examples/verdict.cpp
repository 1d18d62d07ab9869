// Describes a network, simulates it, solves its models and reads the verdict on one of them.
#include <crosspoint/crosspoint.hpp>
#include <iostream>

int main() try {
  crosspoint::Campaign campaign;
  campaign.set("network.topology", "omega")
      .set("network.buffer", 4)
      .set("processors.count", 64)
      .set("sweep.processors.load", "[0.3, 0.9]");

  const crosspoint::Records records = campaign.run();
  for (std::size_t point = 0; point < records.points(); ++point) {
    const crosspoint::Record simulated = records.at("throughput", "simulation", point);
    const crosspoint::Record predicted = records.at("throughput", "decomposition", point);
    std::cout << "load " << predicted.swept.at("processors.load") << ": simulated "
              << simulated.value.value() << ", predicted " << predicted.value.value() << ", "
              << predicted.verdict << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
