#include "scenario/scenario.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

bool has_endless_supply(const Scenario& scenario) {
  return !scenario.processors.stalls() && scenario.load_driven();
}

}  // namespace

std::size_t Network::router_time() const {
  // The further cycles of a long routing, and those of the traversal, are whole ones.
  return std::max<std::size_t>(routing_delay, 1) - 1 +
         head_steps() / static_cast<std::size_t>(std::ceil(speedup)) + switch_delay;
}

bool Memories::slow() const {
  return std::ranges::any_of(service, [](const Time& time) { return time != Time::of(1); });
}

Dimensions Scenario::dimensions() const {
  if (is_machine()) {
    throw std::logic_error("a machine of banks has no network");
  }
  const bool is_searched = network.links.list.value || network.routes_up_down();
  return {.processors = processors.count,
          .modules = module_count(),
          .radix = network.radix,
          .stages = network.stages,
          .middle_switches = network.middle_switches,
          .sides = network.sides,
          .processor_nodes = processors.nodes,
          .module_nodes = memories.nodes,
          .levels = network.levels.all,
          .has_wires = network.has_wires(),
          .links = network.links.list,
          .link_delay = is_searched ? network.link_delay : 1,
          .up_down = network.routes_up_down(),
          .first_path_only = is_searched && network.path_choice == PathChoice::first,
          .extra_stages = network.extra_stages,
          .dilation = network.dilation,
          .copies = network.copies,
          .one_link_per_module = !modules_have_several_links(),
          .failed_links = network.failed_links,
          .seed = network.failed_links.drawn > 0 ? run.seed : 0};
}

Shape Scenario::shape() const {
  if (network.topology->shape == nullptr) {
    throw std::logic_error("the " + std::string(network.topology->name) + " topology has no shape");
  }
  return network.topology->shape(dimensions());
}

std::shared_ptr<const Wiring> Scenario::wiring(Direction direction) const {
  return network.topology->shared_wiring(dimensions(), direction);
}

bool Scenario::has_cut_off_pairs() const {
  return network.failed_links.any() &&
         (!wiring(Direction::requests)->cut_off.empty() ||
          (network.replied() && !wiring(Direction::replies)->cut_off.empty()));
}

double Scenario::mean_flits(Direction direction) const {
  const bool is_reply = direction == Direction::replies;
  if (is_reply && !network.replied()) {
    return 0;
  }
  if (!network.carries_packets()) {
    return 1;
  }
  return std::lerp((is_reply ? traffic.reply_flits : traffic.request_flits).mean(),
                   is_reply ? 1 : traffic.write_flits.mean(), traffic.writes);
}

std::optional<std::string> Scenario::obstacle_to_combining() const {
  if (traffic.pattern != "hot-spot" || traffic.fraction == 0) {
    return "only hot-spot traffic with a fraction above 0 has a hot word";
  }
  if (traffic.packets.kind != Time::Kind::geometric &&
      std::ranges::min(traffic.packets.values) > 1) {
    return "a request for one word is a single packet";
  }
  if (network.buffer == 1) {
    return "two requests cannot meet in a queue of one slot";
  }
  if (network.input_buffered() && shape().stages() == 1) {
    return "requests meet in no queue of a single stage with input buffers";
  }
  return std::nullopt;
}

bool Scenario::can_saturate_inside() const {
  if (!network.clocked()) {
    const bool all_refuse =
        memories.queue != unbounded && !memories.retry && !network.replies &&
        !has_return_queues() &&
        (network.is_crossbar() ? !network.transfer || network.buffer != unbounded
                               : network.asynchronous_links() && network.buffer != unbounded);
    return has_endless_supply(*this) && !all_refuse;
  }
  // A link brings a module one packet per cycle at most, but several links or buses bring more.
  const bool at_modules =
      network.on_buses() || ((memories.slow() || network.replies || modules_have_several_links()) &&
                             memories.queue == unbounded);
  return has_endless_supply(*this) && network.packets() &&
         (network.slots() == unbounded || at_modules);
}

bool Scenario::can_saturate() const {
  return can_saturate_inside() || (has_endless_supply(*this) && processors.queue == unbounded);
}

bool Scenario::can_lose() const {
  if (has_cut_off_pairs()) {
    return true;
  }
  const bool kept = processors.stalls() || processors.queue == unbounded || processors.keep_refused;
  if (!network.clocked()) {
    return (memories.queue != unbounded && !memories.retry && !network.asynchronous_circuits()) ||
           (network.asynchronous_links() && network.buffer != unbounded && !kept);
  }
  if (network.packet_switches() && !network.buffered()) {
    return !processors.stalls();
  }
  const bool takes_all = network.packet_switches() && network.slots() == unbounded &&
                         network.switch_kind->refusal != Refusal::returns_to_sender &&
                         network.transfer_cycles() == 1 && mean_flits(Direction::requests) == 1 &&
                         !processors.queued() && !network.wormhole() && !network.has_wires();
  return !kept && !takes_all;
}

bool Scenario::can_starve() const {
  // The longest queues first can leave a short one waiting for ever.
  const bool clocked_unfair =
      network.has_allocators() ? network.allocator->weighs : !network.arbiter->is_fair();
  const bool unfair =
      network.clocked() ? clocked_unfair : network.control == BusControl::daisy_chain;
  // A trace is served to its end, and unlike programs ask for unlike amounts.
  return unfair && !traffic.replayed() && processors.programs.all.size() <= 1;
}

}  // namespace crosspoint
