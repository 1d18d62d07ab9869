#pragma once

#include <list>
#include <simgrid/s4u/Semaphore.hpp>

#include "scenario/scenario.hpp"

namespace crosspoint::actors {

/// Buses as actors. Each picks a claim by the rule of network.control, lends itself, and waits to
/// be given back. Unlike the event engine's, a token here takes every step from device to device.
class Buses {
 public:
  Buses(const Network& network, std::size_t devices);

  /// Blocks until a bus is lent, and gives the semaphore that returns it.
  simgrid::s4u::SemaphorePtr borrow(std::size_t device, double waiting_since);

 private:
  struct Claim {
    std::size_t device;
    double since;
    simgrid::s4u::SemaphorePtr granted = simgrid::s4u::Semaphore::create(0);
    simgrid::s4u::SemaphorePtr returned = simgrid::s4u::Semaphore::create(0);
  };

  /// `position` is the device at which the bus's token is.
  void run_bus(std::size_t position);
  const Claim* pass_token(std::size_t& position);
  /// Sleeps until there is a claim, and takes the one with the least `rank`.
  const Claim* take_first(const auto& rank);

  const Network* network_;
  std::size_t devices_;
  std::list<const Claim*> claims_;
  simgrid::s4u::SemaphorePtr open_claims_ = simgrid::s4u::Semaphore::create(0);
};

}  // namespace crosspoint::actors
