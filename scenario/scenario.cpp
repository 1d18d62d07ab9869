#include "scenario/scenario.hpp"

#include <algorithm>
#include <stdexcept>

namespace crosspoint {
namespace {

bool has_endless_supply(const Scenario& scenario) {
  return !scenario.processors.stalls() && scenario.load_driven();
}

}  // namespace

bool Memories::slow() const {
  return std::ranges::any_of(service, [](const Time& time) { return time != Time::of(1); });
}

Shape Scenario::shape() const {
  Shape result{network.topology};
  if (is_machine()) {
    throw std::logic_error("a machine of banks has no network, and so no shape");
  }
  switch (network.topology) {
    case Topology::bus:
      result.buses = network.buses;
      [[fallthrough]];
    case Topology::platform:
    case Topology::crossbar:
      result.switches = {{processors.count, module_count()}};
      break;
    case Topology::shuffle:
      result.switches = network.stages;
      break;
    case Topology::omega:
    case Topology::butterfly:
    case Topology::baseline:
      for (std::size_t ports = 1; ports < processors.count; ports *= network.radix) {
        result.switches.push_back({network.radix, network.radix});
      }
  }
  return result;
}

bool Scenario::can_saturate_inside() const {
  if (!network.clocked()) {
    const bool all_refuse = memories.queue != unbounded && !memories.retry && !network.replies &&
                            (network.topology == Topology::crossbar
                                 ? !network.transfer || network.buffer != unbounded
                                 : network.asynchronous_links() && network.buffer != unbounded);
    return has_endless_supply(*this) && !all_refuse;
  }
  // A switch brings a module one packet per cycle at most, but several buses can bring more.
  const bool at_modules = network.topology == Topology::bus ||
                          ((memories.slow() || network.replies) && memories.queue == unbounded);
  return has_endless_supply(*this) && network.packets() &&
         (network.slots() == unbounded || at_modules);
}

bool Scenario::can_saturate() const {
  return can_saturate_inside() || (has_endless_supply(*this) && processors.queue == unbounded);
}

bool Scenario::can_lose() const {
  const bool kept = processors.stalls() || processors.queue == unbounded || processors.keep_refused;
  if (!network.clocked()) {
    return (memories.queue != unbounded && !memories.retry) ||
           (network.asynchronous_links() && network.buffer != unbounded && !kept);
  }
  if (network.packet_switches() && !network.buffered()) {
    return !processors.stalls();
  }
  const bool takes_all = network.packet_switches() && network.slots() == unbounded &&
                         network.switch_kind != SwitchKind::turn_back &&
                         network.transfer_cycles() == 1 && !processors.queued();
  return !kept && !takes_all;
}

bool Scenario::can_starve() const {
  const bool unfair = network.clocked() ? network.arbiter == Arbitration::fixed_priority
                                        : network.control == BusControl::daisy_chain;
  // A trace is served to its end, and unlike programs ask for unlike amounts.
  return unfair && !traffic.replayed() && processors.programs.all.size() <= 1;
}

}  // namespace crosspoint
