#pragma once

#include <algorithm>
#include <list>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Semaphore.hpp>

#include "scenario/scenario.hpp"
#include "sim/simgrid/helper/tasks.hpp"

namespace crosspoint::actors {

/// Buses as actors. Each picks a claim by the rule of network.control, lends itself, and waits to
/// be given back. Unlike the event engine's, a token here takes every step from device to device.
class Buses {
 public:
  Buses(const Network& network, std::size_t devices) : network_(&network), devices_(devices) {
    for (std::size_t bus = 0; bus < network.buses; ++bus) {
      start_actor("bus", [this, bus] { run_bus(bus * devices_ / network_->buses); });
    }
  }

  /// Blocks until a bus is lent, and gives the semaphore that returns it.
  s4u::SemaphorePtr borrow(std::size_t device, double waiting_since) {
    const Claim claim{device, waiting_since};
    claims_.push_back(&claim);
    open_claims_->release();
    claim.granted->acquire();
    return claim.returned;
  }

 private:
  struct Claim {
    std::size_t device;
    double since;
    s4u::SemaphorePtr granted = s4u::Semaphore::create(0);
    s4u::SemaphorePtr returned = s4u::Semaphore::create(0);
  };

  /// `position` is the device at which the bus's token is.
  void run_bus(std::size_t position) {
    while (true) {
      const Claim* claim = nullptr;
      if (network_->control == BusControl::token) {
        claim = pass_token(position);
      } else if (network_->control == BusControl::central) {
        claim = take_first(&Claim::since);
      } else {
        claim = take_first(&Claim::device);
        s4u::this_actor::sleep_for(static_cast<double>(claim->device + 1) *
                                   network_->control_delay);
      }
      const s4u::SemaphorePtr returned = claim->returned;
      claim->granted->release();
      returned->acquire();
    }
  }

  const Claim* pass_token(std::size_t& position) {
    if (network_->control_delay == 0) {
      const Claim* next = take_first(
          [&](const Claim* claim) { return (claim->device + devices_ - position - 1) % devices_; });
      position = next->device;
      return next;
    }
    while (true) {
      s4u::this_actor::sleep_for(network_->control_delay);
      position = (position + 1) % devices_;
      if (const auto found = std::ranges::find(claims_, position, &Claim::device);
          found != claims_.end()) {
        const Claim* here = *found;
        claims_.erase(found);
        return here;
      }
    }
  }

  /// Sleeps until there is a claim, and takes the one with the least `rank`.
  const Claim* take_first(const auto& rank) {
    open_claims_->acquire();
    // All claims of this instant must compete, such as that of the next request at a module whose
    // service has just ended. SimGrid runs the actors of one instant in rounds, and each call to a
    // semaphore takes a round. A rival can be a few such calls from its claim, so the bus lets some
    // rounds pass, which takes no simulated time.
    constexpr int rounds_for_rivals = 4;
    for (int round = 0; round < rounds_for_rivals; ++round) {
      s4u::this_actor::yield();
    }
    const Claim* first = *std::ranges::min_element(claims_, {}, rank);
    claims_.remove(first);
    return first;
  }

  const Network* network_;
  std::size_t devices_;
  std::list<const Claim*> claims_;
  s4u::SemaphorePtr open_claims_ = s4u::Semaphore::create(0);
};

}  // namespace crosspoint::actors
