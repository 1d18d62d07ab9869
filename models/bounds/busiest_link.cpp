// No network carries more than keeps its busiest resource always busy. The bound is for the offered
// mix: a network that loses requests can beat it by losing mostly those for a hot module.
#include "models/bounds/busiest_link.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "scenario/traffic/patterns.hpp"
#include "scenario/traffic/traffic_parts.hpp"
#include "topologies/graph.hpp"

namespace crosspoint {
namespace {

using Mix = TrafficParts::Mix;

/// How long a flit for `module` holds each link or bus on its way.
double time_on_link(const Scenario& scenario, std::size_t module) {
  const Network& network = scenario.network;
  if (!network.clocked() && !network.on_buses() && !network.asynchronous_links()) {
    return 0;  // Requests reach their module at once.
  }
  // A circuit holds its links for the whole service.
  return network.packets() ? network.transfer_time().mean()
                           : scenario.memories.service_of(module).mean();
}

/// The rate on each link of a graph, if each source sends `rate(source, destination)` to each
/// destination and nothing is lost. Where a switch has several ways on, each takes an equal share.
std::vector<double> link_flows(const Wiring& wiring,
                               const std::function<double(std::size_t, std::size_t)>& rate) {
  const Graph& graph = wiring.graph;
  std::vector<double> flows(graph.links().size());
  // The flow for one destination moves through the network as a wave, a hop at a time.
  std::map<std::size_t, double> at_switches;
  const auto carry = [&](std::size_t link, double flow) {
    flows[link] += flow;
    if (const Graph::Port end = graph.links()[link].to; !end.is_terminal() && flow > 0) {
      at_switches[end.node] += flow;
    }
  };
  for (std::size_t destination = 0; destination < graph.destinations(); ++destination) {
    for (std::size_t source = 0; source < graph.sources(); ++source) {
      carry(source, rate(source, destination));
    }
    for (std::size_t hop = 1; !at_switches.empty(); ++hop) {
      if (hop > wiring.routing->most_hops()) {
        throw std::logic_error("a topology's route is longer than it says");
      }
      for (const auto& [node, flow] : std::exchange(at_switches, {})) {
        const auto outputs = wiring.routing->outputs(node, destination);
        for (const std::uint32_t output : outputs) {
          carry(wiring.checked_link(node, output, destination),
                flow / static_cast<double>(outputs.size()));
        }
      }
    }
  }
  return flows;
}

class Resources {
 public:
  explicit Resources(const Scenario& scenario)
      : scenario_(&scenario), parts_(scenario), time_on_link_(scenario.module_count()) {
    for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
      sources_.push_back(parts_.mix_of(processor, scenario.request_rate(processor)));
    }
    for (std::size_t module = 0; module < time_on_link_.size(); ++module) {
      time_on_link_[module] = time_on_link(scenario, module);
    }
    one_time_ = std::ranges::min(time_on_link_) == std::ranges::max(time_on_link_);
  }

  /// The modules, the links into them, and the buses.
  double busiest_at_modules() const {
    const auto flows = parts_.module_rates(
        [&](std::size_t processor) { return scenario_->request_rate(processor); });
    const Network& network = scenario_->network;
    const bool on_buses = network.on_buses();
    // On buses a module can receive several packets at once, but sends its replies one by one.
    const double flits_at_port = on_buses ? flits(Direction::replies) : most_flits();
    double busiest = 0;
    for (std::size_t module = 0; module < flows.size(); ++module) {
      const double time = std::max(scenario_->memories.service_of(module).mean(),
                                   flits_at_port * time_on_link_[module]);
      busiest = std::max(busiest, flows[module] * time);
    }
    if (on_buses) {
      const double held =
          std::inner_product(flows.begin(), flows.end(), time_on_link_.begin(), 0.0);
      busiest = std::max(busiest, held * (flits(Direction::requests) + flits(Direction::replies)) /
                                      static_cast<double>(network.buses));
    }
    return busiest;
  }

  /// The links of any graph, pair by pair.
  double busiest_in_graph(Direction direction) const {
    const auto matrix = traffic_matrix(*scenario_);
    const auto held = [&](std::size_t processor, std::size_t module) {
      return scenario_->request_rate(processor) * matrix->probability(processor, module) *
             time_on_link_[module];
    };
    const Wiring wiring = scenario_->wiring(direction);
    const std::vector<double> links = link_flows(wiring, [&](std::size_t from, std::size_t to) {
      return direction == Direction::requests ? held(from, to) : held(to, from);
    });
    // Only a clocked sender has a link of its own.
    const std::size_t first = scenario_->network.clocked() ? 0 : wiring.graph.sources();
    return flits(direction) * std::ranges::max(std::span(links).subspan(first));
  }

  /// The same without visiting all pairs, where each link leads to one range of modules. Replies
  /// retrace their requests there, and so use their links as often.
  double busiest_in_stages(const Multistage& wiring) const {
    double busiest = 0;
    std::vector<Mix> lines = sources_;
    for (std::size_t level = 0; level < wiring.stages(); ++level) {
      const auto behind = wiring.modules_behind(level);
      if (level > 0) {
        lines = pass(lines, wiring.stage(level), behind);
      }
      if (level == 0 && !scenario_->network.clocked()) {
        continue;  // Only a clocked processor has a link of its own.
      }
      for (std::size_t line = 0; line < lines.size(); ++line) {
        busiest = std::max(busiest, utilization(lines[line], behind[line]));
      }
    }
    return most_flits() * busiest;
  }

 private:
  double flits(Direction direction) const { return scenario_->mean_flits(direction); }
  double most_flits() const {
    return std::max(flits(Direction::requests), flits(Direction::replies));
  }

  /// For each line out of the stage, what the processors issue that send anything along it.
  std::vector<Mix> pass(const std::vector<Mix>& entering, const Stage& stage,
                        const std::vector<Multistage::ModuleRange>& behind) const {
    std::vector<Mix> lines(stage.lines_out());
    for (std::size_t index = 0; index < stage.switches(); ++index) {
      Mix joined;
      for (std::size_t input = 0; input < stage.size().inputs; ++input) {
        for (const auto& [profile, rate] : entering[stage.line_into(index, input)]) {
          joined[profile] += rate;
        }
      }
      for (std::size_t line = stage.line(index, 0); line < stage.line(index + 1, 0); ++line) {
        std::ranges::copy_if(
            joined, std::inserter(lines[line], lines[line].end()),
            [&](const auto& part) { return parts_.share(part.first, behind[line]) > 0; });
      }
    }
    return lines;
  }

  double utilization(const Mix& mix, Multistage::ModuleRange range) const {
    double held = 0;
    const std::size_t step = one_time_ ? range.count : 1;
    for (const auto& [profile, rate] : mix) {
      for (std::size_t module = range.first; module < range.first + range.count; module += step) {
        held += rate * parts_.share(profile, {module, step}) * time_on_link_[module];
      }
    }
    return held;
  }

  const Scenario* scenario_;
  TrafficParts parts_;
  std::vector<Mix> sources_;
  std::vector<double> time_on_link_;  ///< Of one flit, by its module.
  bool one_time_;
};

Prediction solve_busiest_link(const Scenario& scenario) {
  const auto processors = static_cast<double>(scenario.processors.count);
  const double offered =
      scenario.load_driven() ? offered_load(scenario.processors) / processors : 1;
  return {Prediction::Status::solved,
          {{{Quantity::throughput_bound}, offered / highest_utilization(scenario)}}};
}

}  // namespace

double highest_utilization(const Scenario& scenario) {
  const Resources resources(scenario);
  double busiest = resources.busiest_at_modules();
  if (scenario.has_shape()) {
    busiest = std::max(busiest, resources.busiest_in_stages(Multistage(scenario.shape())));
  } else {
    busiest =
        std::max({busiest, resources.busiest_in_graph(Direction::requests),
                  scenario.network.replied() ? resources.busiest_in_graph(Direction::replies) : 0});
  }
  return scenario.traffic.packets.mean() * busiest;
}

Model busiest_link_model() {
  return {
      .name = "busiest-link",
      .citation = "Conservation of flow",
      .summary = "The bound on throughput that the busiest link, bus or module sets.",
      .accepts = {needs_random_traffic(),
                  needs([](const Scenario& s) { return s.network.clocked() && !s.programmed(); },
                        "a clocked system without programs"),
                  where([](const Scenario& s) { return s.network.packet_switches(); },
                        needs_tag_routing("renewal lets packets avoid a busy link")),
                  needs(std::not_fn(&Scenario::can_combine),
                        "requests that all reach their module, and none that combine"),
                  takes_clocked_networks()},
      .assess = always_exact,
      .solve = solve_busiest_link,
      .role = Model::Role::informs};
}

}  // namespace crosspoint
