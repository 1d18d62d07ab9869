#include "validation/scales/time_scales.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/bounds/busiest_link.hpp"
#include "models/prediction.hpp"
#include "scenario/platform/platform.hpp"
#include "sim/ticks.hpp"
#include "support/lists.hpp"

namespace crosspoint {

TimeScales::TimeScales(const Scenario& scenario)
    : scenario_(&scenario),
      tick_(Ticks(scenario).duration),
      rare_outcomes_(scenario),
      given_(rare_outcomes_.longest()) {
  given_.lengthen({empty_round_trip(scenario), "a round trip"});
  if (scenario.bursty()) {
    given_.lengthen({*scenario.traffic.burst + scenario.traffic.idle, "a burst with its pause"});
  }
  if (scenario.traffic.streamed()) {
    given_.lengthen({scenario.traffic.run_length.mean() * time_between_requests(scenario),
                     "a run of a stream"});
  }
  given_.time /= tick_;
  if (!scenario.load_driven() || scenario.processors.stalls()) {
    return;
  }
  if (!scenario.network.clocked() || scenario.memories.slow() || scenario.traffic.has_messages()) {
    add_modules();
  }
  // Requests that combine load no link and no module after that.
  if (!scenario.can_lose() && !scenario.run.measures_start() && !scenario.can_combine()) {
    overload_ = find_overload();
  }
}

// Round-robin allocators match well only once their pointers have fallen out of step, and that
// takes packets in nearly all queues: about u / (1 - u) in each at a utilization u. Until then a
// wide switch carries only 63%, and its backlog grows as in an overload.
double TimeScales::stable_backlog() const {
  const Network& network = scenario_->network;
  if (!network.has_control(Buffering::Control::allocator) || !network.allocator->by_rotation ||
      !scenario_->can_saturate()) {
    return 0;
  }
  // In a known overload it is the other links whose queues must fill.
  const double utilization = overloaded() ? mean_of(scenario_->processors.load, std::identity{})
                                          : std::min(highest_utilization(*scenario_), 1.0);
  constexpr double most_per_queue = 32;
  return static_cast<double>(scenario_->census().crosspoints) * (network.replies ? 2 : 1) *
         utilization / std::max(1 - utilization, 1 / most_per_queue);
}

TimeScales::Overload TimeScales::find_overload() const {
  constexpr double capacity = 1 + 1e-9;  // Rounding must not turn a full load into an overload.
  const Network& network = scenario_->network;
  double busiest = 0;
  double all_modules = 0;
  for (const ModuleLoad& load : modules_) {
    busiest = std::max(busiest, load.mean);
    all_modules += load.mean;
  }
  if (busiest > capacity && network.packets() && scenario_->memories.queue == unbounded) {
    return Overload::local;
  }
  if (network.clocked()) {
    // Renewal routing lets packets avoid a busy link.
    busiest =
        std::max(busiest, network.routing == Routing::tag ? highest_utilization(*scenario_) : 0);
  } else if (network.on_buses()) {
    const double transfers =
        offered_load(scenario_->processors) *
        (scenario_->mean_flits(Direction::requests) + scenario_->mean_flits(Direction::replies));
    const double held =
        network.packets() ? transfers * network.transfer_time().mean() : all_modules;
    busiest = std::max(busiest, held / static_cast<double>(network.buses));
  }
  if (scenario_->has_return_queues()) {
    const Processors& processors = scenario_->processors;
    busiest =
        std::max(busiest, std::ranges::max(processors.load) * processors.return_service->mean());
  }
  return std::max(busiest, busiest_link_load(*scenario_)) > capacity ? Overload::spreading
                                                                     : Overload::unknown;
}

void TimeScales::add_modules() {
  const bool clocked = scenario_->network.clocked();
  const Time& packets = scenario_->traffic.packets;
  const std::vector<double> rates = module_rates(*scenario_);
  for (std::size_t module = 0; module < rates.size(); ++module) {
    const Time& service = scenario_->memories.service_of(module);
    const double square = service.mean() * service.mean();
    const double work = packets.mean() * service.mean();
    const double second_moment = packets.mean() * (service.second_moment(clocked) - square) +
                                 packets.second_moment(clocked) * square;
    const ModuleLoad load{.module = module,
                          .per_request = work,
                          .mean = rates[module] * work,
                          .variance = rates[module] * second_moment};
    // A module that takes a request in every cycle is as fast as the link that feeds it.
    if (load.mean > 0 && (!clocked || work > 1)) {
      modules_.push_back(load);
    }
  }
}

// The work in a queue moves like a Brownian motion with a variance v per unit of time, and a drift
// d, the distance of its load from 1. It forgets its start in about v / d², or in r² / v if it is
// confined to a room of r. Under overload it first takes p / d to build a pile of p.
double TimeScales::relaxation_time(ModuleLoad load, double lost_share) const {
  const std::size_t places = scenario_->network.packets() || !scenario_->network.clocked()
                                 ? scenario_->memories.queue
                                 : scenario_->processors.queue;
  constexpr double telling_pile = 8;  // The requests that show an unbounded queue to be growing.
  const double pile =
      load.per_request * (places == unbounded ? telling_pile : static_cast<double>(places));
  const double room = scenario_->can_saturate() ? HUGE_VAL : pile;
  // What the network loses never reaches an unbounded queue.
  const double utilization = load.mean * (places == unbounded ? 1 - lost_share : 1);
  const double drift = std::max(std::abs(1 - utilization), 1e-9);
  const double unconfined =
      std::max(load.variance / (drift * drift), utilization > 1 ? pile / drift : 0);
  return std::min(unconfined, room * room / load.variance);
}

TimeScale TimeScales::settling(const Activity& activity) const {
  TimeScale longest = given_;
  longest.lengthen({activity.residence, "a request's stay in the system"});
  const auto time_of = [&](const ModuleLoad& load) {
    return relaxation_time(load, activity.lost_share) / tick_;
  };
  if (!modules_.empty()) {
    const ModuleLoad slowest = std::ranges::max(modules_, {}, time_of);
    longest.lengthen({time_of(slowest),
                      fmt::format("the settling of module {}, which is offered {:.4g}% of what it "
                                  "can serve,",
                                  slowest.module, 100 * slowest.mean)});
  }
  return longest;
}

}  // namespace crosspoint
