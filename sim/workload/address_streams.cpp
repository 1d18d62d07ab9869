#include "sim/workload/address_streams.hpp"

#include "scenario/traffic/xor_mapping.hpp"

namespace crosspoint {

AddressStreams::AddressStreams(const Scenario& scenario, std::size_t replication)
    : traffic_(&scenario.traffic),
      modules_(scenario.module_count()),
      random_(scenario.run.seed, replication, Purpose::address),
      runs_(scenario.processors.count) {}

std::uint32_t AddressStreams::next(std::size_t processor) {
  const bool interleaved = traffic_->mapping == AddressMapping::interleaved;
  Run& run = runs_[processor];
  std::uint64_t address = run.address + traffic_->stride;
  if (run.requests_left == 0) {
    const std::uint64_t word = random_.draw(run.number, 2 * processor)[0];
    address = interleaved ? word * modules_ >> 32U : word;
    run.requests_left = static_cast<std::uint32_t>(
        traffic_->run_length.draw(random_.uniform(run.number++, 2 * processor + 1)));
  }
  --run.requests_left;
  run.address = static_cast<std::uint32_t>(interleaved ? address % modules_ : address);
  return interleaved ? run.address : static_cast<std::uint32_t>(xor_module(run.address, modules_));
}

}  // namespace crosspoint
