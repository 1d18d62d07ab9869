#include "sim/machine/machine.hpp"

namespace crosspoint {

/// A customer that never waits takes about one service of each bank for a transaction.
Pace machine_pace(const Machine& machine) {
  const double lap = static_cast<double>(machine.banks.size()) *
                     mean_of(machine.banks, [](const Bank& bank) { return bank.service.mean(); });
  return {.tick = lap, .round_trip = lap};
}

SystemSize machine_size(const Machine& machine, const Observation& observe) {
  std::size_t components = 0;
  for (const Bank& bank : machine.banks) {
    components += bank.count;
  }
  const std::size_t banks = machine.banks.size();
  return {.replication_bytes = static_cast<double>(150 * components + 100 * machine.population),
          .measures = 25 + 3 * banks + observe.lengths.value_or(0) * (banks + 1)};
}

}  // namespace crosspoint
