#include "models/bounds/components.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "models/bounds/stage_flows.hpp"
#include "models/prediction.hpp"
#include "scenario/link_times.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

/// Finds the first of the highest values, and counts those that equal it but for rounding.
struct Peak {
  void add(double other, std::size_t its_index) {
    constexpr double rounding = 1 + 1e-9;
    if (other > value * rounding) {
      *this = {other, its_index, 0};
    } else if (other * rounding >= value) {
      value = std::max(value, other);
      ++equals;
    }
  }

  double value = 0;
  std::size_t index = 0;
  std::size_t equals = 0;
};

/// How long a flit for each module holds each link or bus on its way.
std::vector<double> times_on_links(const Scenario& scenario) {
  const Network& network = scenario.network;
  std::vector<double> times(scenario.module_count());
  if (!network.clocked() && !network.on_buses() && !network.asynchronous_links() &&
      !network.asynchronous_circuits()) {
    return times;  // Requests reach their module at once.
  }
  for (std::size_t module = 0; module < times.size(); ++module) {
    // A circuit holds its links for the whole service.
    times[module] = network.packets() ? network.transfer_time().mean()
                                      : scenario.memories.service_of(module).mean();
  }
  return times;
}

/// The share of time that the slots at a link's end are taken, per unit of the link's flow, if no
/// packet waits. A slot is taken from a packet's grant until its credit is back.
double credit_use(const Network& network, const Graph::Link& link, double flits) {
  const std::size_t slots = link.slots_or(network.slots());
  if (!network.buffered() || slots == unbounded || link.is_wire() ||
      network.buffering == "virtual-output" || network.buffering == "shared") {
    return 0;  // In these two, the slots that a link can fill depend on the traffic.
  }
  if (network.wormhole()) {
    const std::size_t latency = latency_of(network, link);
    return flits *
           static_cast<double>(network.switch_delay + 1 + 2 * latency + network.credit_delay) /
           static_cast<double>(slots * network.channels);
  }
  const std::size_t loop = time_on_link(network, link) + network.credit_time();
  return link.has_buffer(network.input_buffered())
             ? static_cast<double>(loop) / static_cast<double>(slots * network.transfer_cycles())
             : 0;
}

class ComponentSearch {
 public:
  ComponentSearch(const Scenario& scenario, Components& found)
      : scenario_(scenario), found_(found), hold_(times_on_links(scenario)) {}

  /// Replies retrace their requests here, and so use the same links as often.
  void in_stages() {
    LinkFlows flows = stage_flows(scenario_, hold_);
    add_modules(flows.modules);
    flows_ = std::move(flows.links);
    const Shape shape = scenario_.shape();
    for (std::size_t level = 0; level <= shape.stages(); ++level) {
      first_links_.push_back(first_links_.back() + shape.lines(level));
    }
    add_links(Direction::requests);
    add_links(Direction::replies);
  }

  void in_graph(Unknown unknown, const Measurements& observed) {
    for (const Direction direction : {Direction::requests, Direction::replies}) {
      if (scenario_.mean_flits(direction) > 0) {
        LinkFlows flows = link_flows(scenario_, direction, hold_, unknown);
        if (direction == Direction::requests) {
          add_modules(flows.modules);
        }
        flows_ = std::move(flows.links);
        wiring_ = scenario_.wiring(direction);
        const bool adapts = scenario_.network.path_choice == PathChoice::adaptive &&
                            wiring_->routing->has_choices();
        is_spread_unknown_ = adapts && (direction == Direction::replies || !follow(observed));
        add_links(direction);
      }
    }
  }

 private:
  /// Replaces the flows between switches by those measured, if they were.
  bool follow(const Measurements& observed) {
    if (!observed.contains(measure_of(flows_.size() - 1))) {
      return false;
    }
    const double scale = found_.carried / observed.at({Quantity::throughput}) /
                         scenario_.traffic.packets.mean() /
                         scenario_.mean_flits(Direction::requests);
    for (std::size_t number = 0; number < flows_.size(); ++number) {
      const auto measured = observed.find(measure_of(number));
      if (link_of(number).joins_switches() && measured != observed.end()) {
        flows_[number] = scale * measured->second;
      }
    }
    return true;
  }

  void add(Component::Kind kind, const Peak& peak, std::string name,
           std::optional<Measure> measure = {}, Direction direction = Direction::requests) {
    if (peak.value > 0) {
      found_.busiest.push_back({kind, std::move(name),
                                scenario_.traffic.packets.mean() * peak.value, peak.equals,
                                std::move(measure), peak.index, direction});
    }
  }

  void add_modules(const std::vector<double>& rates) {
    const auto processors = static_cast<double>(scenario_.processors.count);
    const double offered =
        scenario_.load_driven() ? offered_load(scenario_.processors) : processors;
    found_.carried =
        (scenario_.has_cut_off_pairs() ? std::accumulate(rates.begin(), rates.end(), 0.0)
                                       : offered) /
        processors;
    Peak peak;
    for (std::size_t module = 0; module < rates.size(); ++module) {
      const double busy = rates[module] * scenario_.memories.service_of(module).mean();
      peak.add(busy, module);
      found_.modules.push_back(scenario_.traffic.packets.mean() * busy);
    }
    add(Component::Kind::module, peak, fmt::format("module {}", peak.index),
        Measure{Quantity::module_utilization, peak.index});
    if (const std::size_t buses = scenario_.network.buses; scenario_.network.on_buses()) {
      const double flits =
          scenario_.mean_flits(Direction::requests) + scenario_.mean_flits(Direction::replies);
      const double held = std::inner_product(rates.begin(), rates.end(), hold_.begin(), 0.0);
      add(Component::Kind::buses, {held * flits / static_cast<double>(buses)},
          buses == 1 ? "the bus" : fmt::format("the {} buses", buses),
          Measure{Quantity::bus_utilization});
    }
  }

  /// Without a graph it is a link of the requests, of which only the ends are known.
  Graph::Link link_of(std::size_t number) const {
    if (wiring_) {
      return wiring_->graph.links()[number];
    }
    const std::size_t first_exit = first_links_[first_links_.size() - 2];
    return {number < first_links_[1] ? Graph::terminal(number) : Graph::port(0, 0),
            number >= first_exit ? Graph::terminal(number - first_exit) : Graph::port(1, 0)};
  }

  Measure measure_of(std::size_t link) const {
    if (wiring_) {
      const std::size_t stage = wiring_->graph.stage_of(link_of(link).from);
      return {Quantity::link_utilization, stage, link - wiring_->graph.first_link(stage)};
    }
    const auto level = std::ranges::upper_bound(first_links_, link) - 1;
    return {Quantity::link_utilization, static_cast<std::size_t>(level - first_links_.begin()),
            link - *level};
  }

  std::string name_of(std::size_t number, Direction direction) const {
    const Graph::Link link = link_of(number);
    const bool back = direction == Direction::replies;
    if (link.joins_switches()) {
      const Measure place = measure_of(number);
      return (wiring_ ? wiring_->name_of_link(number)
                      : fmt::format("line {} out of stage {}", place.second_index, place.index)) +
             (back ? " for replies" : "") + (is_spread_unknown_ ? " under an even spread" : "");
    }
    const bool at_processor = link.from.is_terminal() != (back && wiring_);
    return fmt::format("the {}port of {} {}", back ? "reply " : "",
                       at_processor ? "processor" : "module",
                       link.from.is_terminal() ? link.from.index : link.to.index);
  }

  /// Only a clocked sender has a link of its own. On buses a module can receive several packets at
  /// once, but sends its replies one by one.
  bool is_held(const Graph::Link& link, Direction direction) const {
    const Network& network = scenario_.network;
    const bool is_mirrored = direction == Direction::replies && !wiring_;
    if (network.on_buses() && link.to.is_terminal()) {
      return is_mirrored;
    }
    return network.clocked() || network.asynchronous_circuits() ||
           !(is_mirrored ? link.to : link.from).is_terminal();
  }

  void add_links(Direction direction) {
    const double flits = scenario_.mean_flits(direction);
    const double standard_use =
        credit_use(scenario_.network, {Graph::port(0, 0), Graph::port(1, 0)}, flits);
    Peak inner;
    Peak ports;
    Peak loops;
    const double packets = scenario_.traffic.packets.mean();
    std::vector<double>& utilizations = found_.links[direction];
    utilizations.assign(flits > 0 ? flows_.size() : 0, std::nan(""));
    for (std::size_t number = 0; flits > 0 && number < flows_.size(); ++number) {
      const Graph::Link link = link_of(number);
      if (is_held(link, direction)) {
        (link.joins_switches() ? inner : ports).add(flits * flows_[number], number);
        utilizations[number] = packets * flits * flows_[number];
      }
      const bool is_standard = link.joins_switches() && !wiring_;
      const double use = is_standard ? standard_use : credit_use(scenario_.network, link, flits);
      // A loop matters only where it is tighter than the link itself.
      loops.add(use > flits ? use * flows_[number] : 0, number);
    }
    for (const auto& [kind, peak] :
         {std::pair(Component::Kind::link, inner), {Component::Kind::port, ports}}) {
      add(kind, peak, name_of(peak.index, direction),
          direction == Direction::requests ? std::optional(measure_of(peak.index)) : std::nullopt,
          direction);
    }
    add(Component::Kind::credit_loop, loops,
        "the credit loop of " + name_of(loops.index, direction), {}, direction);
  }

  const Scenario& scenario_;
  Components& found_;
  std::vector<double> hold_;
  std::vector<double> flows_;                ///< Of one flit for each request, on each link.
  std::shared_ptr<const Wiring> wiring_;     ///< Null for a network with a shape.
  std::vector<std::size_t> first_links_{0};  ///< Of each level of that, and the number of links.
  bool is_spread_unknown_ = false;
};

}  // namespace

Components::Components(const Scenario& scenario, Unknown unknown, const Measurements& observed) {
  ComponentSearch search(scenario, *this);
  if (scenario.has_shape()) {
    search.in_stages();
  } else {
    search.in_graph(unknown, observed);
  }
}

void Components::scale_to(double throughput) {
  const double factor = throughput / carried;
  const auto scale = [factor](double& utilization) { utilization *= factor; };
  std::ranges::for_each(busiest, scale, &Component::utilization);
  std::ranges::for_each(modules, scale);
  for (auto& [direction, utilizations] : links) {
    std::ranges::for_each(utilizations, scale);
  }
}

}  // namespace crosspoint
