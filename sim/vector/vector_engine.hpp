// The vector engine: the plain engine's cycle, with a replication in each lane of a vector.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "sim/engine.hpp"
#include "sim/workload/workload.hpp"

namespace crosspoint {

/// In a graph a packet adds up its path in one word, of which these bits count the switches.
inline constexpr int hop_bits = 13;

/// A packet has been in the network for longer than its packed time stamp can tell.
class StampOverflow : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Why the vector engine cannot run `scenario`, if it cannot.
std::optional<std::string> vector_obstacle(const Scenario& scenario);

/// The kernel of a slot fabric holds the bids of a whole switch in registers. With vectors of fewer
/// than 16 lanes, lists are faster for 8 inputs that can all enter one queue.
constexpr std::size_t widest_output_buffered_slots(std::size_t lanes) {
  return lanes >= 16 ? 8 : 4;
}

/// Whether one direction of a packet network can have the fastest fabric, whose queues are rows of
/// slots. Any other has linked lists.
bool suits_slots(const Scenario& scenario, Direction direction);

/// The instruction set that new engines use: unless told otherwise, the best that there is.
std::string vector_target();

/// The replications in one vector of that instruction set.
std::size_t vector_lanes();

/// The instruction sets that this machine offers the engine, the best first.
std::vector<std::string> vector_targets();

/// Makes new engines, in the whole process, use one of vector_targets().
void use_vector_target(const std::string& name);

/// An engine for as many of the scenario's replications, from `first_replication` on, as a vector
/// holds. A stamp takes the bits that an address leaves free, or `stamp_bits` if those are fewer.
std::unique_ptr<Engine> make_vector_engine(const std::shared_ptr<const Workload>& workload,
                                           std::size_t first_replication, int stamp_bits = 32);

}  // namespace crosspoint
