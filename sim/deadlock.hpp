// A routing that can deadlock is refused before the run. The engines watch for one all the same.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "sim/random/random.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// Ends a run whose packets wait for each other.
struct Deadlock : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A packet at the front of one buffer that needs room in another. Buffers go by any numbers.
struct Wait {
  std::uint32_t buffer;
  std::uint32_t wanted;
  std::uint32_t link;  ///< Of `buffer`.
  Cycle birth = 0;     ///< With `processor`, it tells the packet from the next in its place.
  std::uint32_t processor = 0;

  auto operator<=>(const Wait&) const = default;
};

/// Throws Deadlock if `waits` form a cycle.
void throw_if_deadlocked(const Wiring& wiring, const std::vector<Wait>& waits);

/// The same for the waits that have lasted from one look to the next.
class DeadlockWatch {
 public:
  void look(const Wiring& wiring, std::vector<Wait> waits);

 private:
  std::vector<Wait> earlier_;
};

}  // namespace crosspoint
