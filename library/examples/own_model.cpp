// Has a model of its own judged: a crossbar's modules as bins that random requests fall into.
#include <cmath>
#include <crosspoint/crosspoint.hpp>
#include <iostream>

namespace {

crosspoint::OwnModel::Values poisson_bins(const crosspoint::System& system) {
  const double requests = system.number("processors.count") * system.number("processors.load");
  const double modules = system.number("memories.count");
  return {{"bandwidth", modules * (1 - std::exp(-requests / modules))}};
}

}  // namespace

int main() try {
  crosspoint::Campaign campaign;
  campaign.set("network.topology", "crossbar")
      .set("network.switching", "circuit")
      .set("processors.load", 1)
      .set("sweep.processors.count", "[2, 64]")
      .set("measures", R"(["bandwidth"])")
      .use_models({"none"})
      .add_model({"poisson-bins", poisson_bins});
  campaign.run().print(std::cout);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
