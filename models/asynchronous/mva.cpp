// The models mva and platform-mva: asynchronous multistage networks and SimGrid platforms as closed
// queueing networks, with a chain of routes for each processor.
#include <map>
#include <set>
#include <utility>

#include "models/asynchronous/thinking_processors.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/boost_math.hpp"
#include "models/queueing/mean_values.hpp"
#include "scenario/platform/platform.hpp"
#include "scenario/traffic/patterns.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t most_exact_processors = 12;
constexpr std::size_t most_exact_modules = 256;
constexpr std::size_t most_routes = 65'536;

/// The mean of a service less its mean residual, E[S] - E[S^2] / (2 E[S]); 0 if it is exponential.
double head_start(const Time& time) {
  return time.mean() - time.second_moment(false) / (2 * time.mean());
}

/// Builds the chains. The stations are numbered with the modules first, and then the links.
class Routes {
 public:
  explicit Routes(const Scenario& scenario)
      : scenario_(&scenario),
        matrix_(traffic_matrix(scenario)),
        stations_(scenario.module_count()),
        chains_(scenario.processors.count, {mean_think(scenario)}) {
    for_each_route([&](std::size_t processor, std::size_t module, double share) {
      const Time& service = scenario.memories.service_of(module);
      chains_[processor].legs.push_back({share, {{module, service.mean()}}, head_start(service)});
    });
  }

  void add_links(const Multistage& wiring, bool of_replies) {
    std::vector<std::size_t> first_of_level{0};
    for (std::size_t level = 1; level <= wiring.stages(); ++level) {
      first_of_level.push_back(std::exchange(stations_, stations_ + wiring.lines(level)));
    }
    std::map<std::pair<std::size_t, std::size_t>, double> visits;
    for_each_route([&](std::size_t processor, std::size_t module, double share) {
      const auto lines =
          of_replies ? wiring.path(module, processor) : wiring.path(processor, module);
      for (std::size_t level = 1; level < lines.size(); ++level) {
        visits[{processor, first_of_level[level] + lines[level]}] += share;
      }
    });
    const Time transfer = scenario_->network.transfer_time();
    for (const auto& [place, share] : visits) {
      chains_[place.first].legs.push_back(
          {share, {{place.second, transfer.mean()}}, head_start(transfer)});
    }
  }

  void add_links(const Platform& platform) {
    for_each_route([&](std::size_t processor, std::size_t module, double share) {
      const std::size_t index = processor * scenario_->module_count() + module;
      add_flow(chains_[processor], platform, platform.requests[index], share,
               scenario_->network.request_size);
      add_flow(chains_[processor], platform, platform.replies[index], share,
               scenario_->network.reply_size);
    });
    stations_ += platform.links.size();
  }

  Prediction solve(bool exactly) const {
    const auto rates =
        exactly ? exact_rates(chains_, stations_) : approximate_rates(chains_, stations_);
    return rates ? predict_closed(*scenario_, *rates)
                 : Prediction{Prediction::Status::not_converged};
  }

 private:
  void for_each_route(const std::function<void(std::size_t, std::size_t, double)>& visit) const {
    for (std::size_t processor = 0; processor < chains_.size(); ++processor) {
      for (std::size_t module = 0; module < matrix_->modules(); ++module) {
        if (const double share = matrix_->probability(processor, module); share > 0) {
          visit(processor, module, share);
        }
      }
    }
  }

  /// A flow waits out the latency, and then takes all its links at once.
  void add_flow(CustomerChain& chain, const Platform& platform, const Platform::Route& route,
                double share, std::uint64_t bytes) {
    chain.delay += share * route.latency;
    CustomerChain::Leg leg{share};
    for (const std::size_t link : std::set(route.links.begin(), route.links.end())) {
      leg.uses.push_back({scenario_->module_count() + link,
                          platform.link_time(route, link, static_cast<double>(bytes))});
      if (!platform.links[link].shared) {
        leg.uses.back().station = platform.links.size() + stations_++;
      }
    }
    chain.legs.push_back(std::move(leg));
  }

  const Scenario* scenario_;
  std::shared_ptr<const TrafficMatrix> matrix_;
  std::size_t stations_;
  std::vector<CustomerChain> chains_;
};

/// Under uniform traffic all chains are alike, and Schweitzer's equations have one unknown, the
/// rate X of a processor. At a station with service S and head start h, which the others visit at
/// the rate r X, it stays for S (1 - r X h) / (1 - r X S). 1 / X is the think time plus these
/// stays.
Prediction solve_symmetric(const Scenario& scenario) {
  struct Level {
    Time time;
    double rivals;  ///< r
  };
  const Shape shape = scenario.shape();
  const auto processors = static_cast<double>(scenario.processors.count);
  const Time& service = scenario.memories.service_of(0);
  std::vector<Level> levels{
      {service, (processors - 1) / static_cast<double>(scenario.module_count())}};
  double reached = 1;
  const std::size_t stages = scenario.network.asynchronous_links() ? shape.stages() : 0;
  for (std::size_t stage = 1; stage <= stages; ++stage) {
    if (scenario.network.replies) {
      levels.push_back({scenario.network.transfer_time(),
                        processors / static_cast<double>(shape.lines(stage - 1)) - 1 / reached});
    }
    reached *= static_cast<double>(shape.switches[stage - 1].outputs);
    levels.push_back({scenario.network.transfer_time(),
                      processors / static_cast<double>(shape.lines(stage)) - 1 / reached});
  }
  const auto excess = [&](double rate) {
    double cycle = mean_think(scenario);
    for (const auto& [time, rivals] : levels) {
      cycle +=
          time.mean() * (1 - rivals * rate * head_start(time)) / (1 - rivals * rate * time.mean());
      if (rivals * rate * time.mean() >= 1) {
        return rate;
      }
    }
    return rate - 1 / cycle;
  };
  return predict_closed(scenario, std::vector(scenario.processors.count,
                                              increasing_root(excess, 0, 1 / service.mean())));
}

bool is_symmetric(const Scenario& scenario) {
  return scenario.traffic.pattern == "uniform" && has_one_service(scenario);
}

Prediction solve_multistage(const Scenario& scenario) {
  const bool exactly = scenario.processors.count <= most_exact_processors;
  if (!exactly && is_symmetric(scenario)) {
    return solve_symmetric(scenario);
  }
  Routes routes(scenario);
  if (scenario.network.asynchronous_links()) {
    const Multistage wiring(scenario.shape());
    routes.add_links(wiring, false);
    if (scenario.network.replies) {
      routes.add_links(wiring.mirrored(), true);
    }
  }
  return routes.solve(exactly);
}

bool has_few_routes(const Scenario& scenario) {
  const std::size_t processors = scenario.processors.count;
  return processors <= most_exact_processors
             ? scenario.module_count() <= most_exact_modules
             : is_symmetric(scenario) || processors * scenario.module_count() <= most_routes;
}

Fit assess_mva(const Scenario& scenario) {
  if (scenario.network.asynchronous_links() && scenario.network.buffer != unbounded) {
    return Fit::approximate("takes the buffers to be unbounded");
  }
  return scenario.processors.count <= most_exact_processors
             ? assess_product_form(scenario)
             : Fit::approximate("lets an arrival see the mean queues of the other processors");
}

Prediction solve_platform(const Scenario& scenario) {
  Routes routes(scenario);
  routes.add_links(*scenario.network.platform);
  return routes.solve(false);
}

}  // namespace

Model mva_model() {
  return {.name = "mva",
          .citation = "Reiser and Lavenberg 1980, and Schweitzer 1979",
          .summary =
              "Multi-chain mean value analysis of asynchronous crossbars and multistage networks.",
          .accepts = {needs_thinking_processors(),
                      needs_words("network.topology", delta_or_crossbar(),
                                  "a crossbar or a multistage network"),
                      needs([](const Scenario& s) { return !s.network.asynchronous_circuits(); },
                            "packets in a multistage network"),
                      needs(has_few_routes, "fewer pairs of processor and module"),
                      takes_words("network.switching", {"packet", "circuit"}), takes_any_matrix(),
                      takes_keys({"network.buffer"})},
          .assess = assess_mva,
          .solve = solve_multistage};
}

Model platform_mva_model() {
  return {
      .name = "platform-mva",
      .citation = "After Schweitzer 1979",
      .summary = "Mean value analysis of flows that share the links of a SimGrid platform.",
      .accepts = {needs_thinking_processors(),
                  needs_words("network.topology", {"platform"}, "a platform"), takes_any_matrix(),
                  takes_keys({"network.platform", "network.request_size", "network.reply_size",
                              "processors.hosts", "memories.hosts"})},
      .assess = always_approximate("lets a flow see the mean number of other flows on each link"),
      .solve = solve_platform};
}

}  // namespace crosspoint
