#include "sim/simgrid/helper/buses.hpp"

#include <algorithm>
#include <simgrid/s4u/Actor.hpp>

#include "sim/simgrid/helper/tasks.hpp"

namespace crosspoint::actors {

namespace s4u = simgrid::s4u;

Buses::Buses(const Network& network, std::size_t devices) : network_(&network), devices_(devices) {
  for (std::size_t bus = 0; bus < network.buses; ++bus) {
    start_actor("bus", [this, bus] { run_bus(bus * devices_ / network_->buses); });
  }
}

s4u::SemaphorePtr Buses::borrow(std::size_t device, double waiting_since) {
  const Claim claim{device, waiting_since};
  claims_.push_back(&claim);
  open_claims_->release();
  claim.granted->acquire();
  return claim.returned;
}

const Buses::Claim* Buses::take_first(const auto& rank) {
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

const Buses::Claim* Buses::pass_token(std::size_t& position) {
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

void Buses::run_bus(std::size_t position) {
  while (true) {
    const Claim* claim = nullptr;
    if (network_->control == BusControl::token) {
      claim = pass_token(position);
    } else if (network_->control == BusControl::central) {
      claim = take_first(&Claim::since);
    } else {
      claim = take_first(&Claim::device);
      s4u::this_actor::sleep_for(static_cast<double>(claim->device + 1) * network_->control_delay);
    }
    const s4u::SemaphorePtr returned = claim->returned;
    claim->granted->release();
    returned->acquire();
  }
}

}  // namespace crosspoint::actors
