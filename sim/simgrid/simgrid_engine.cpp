#include "sim/simgrid/simgrid_engine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "scenario/platform/load.hpp"
#include "scenario/platform/platform.hpp"
#include "scenario/reading/document.hpp"
#include "scenario/traffic/patterns.hpp"
#include "sim/async/ledger.hpp"
#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

void send_matrix(const Channel& channel, const TrafficMatrix& matrix) {
  std::vector<double> profiles;
  for (std::size_t processor = 0; processor < matrix.processors(); ++processor) {
    const auto [row, shift] = matrix.profile(processor);
    profiles.insert(profiles.end(), {static_cast<double>(row), static_cast<double>(shift)});
  }
  channel.send(profiles);
  for (const auto& row : matrix.rows()) {
    channel.send(row);
  }
  channel.send(std::vector<double>{});
}

TrafficMatrix receive_matrix(const Channel& channel) {
  const std::vector<double> numbers = channel.receive_numbers();
  std::vector<TrafficMatrix::Profile> profiles;
  for (std::size_t i = 0; i < numbers.size(); i += 2) {
    profiles.push_back(
        {static_cast<std::size_t>(numbers[i]), static_cast<std::size_t>(numbers[i + 1])});
  }
  std::vector<TrafficMatrix::Row> rows;
  for (auto row = channel.receive_numbers(); !row.empty(); row = channel.receive_numbers()) {
    rows.push_back(row);
  }
  return {std::move(rows), std::move(profiles)};
}

void send_platform(const Channel& channel, const Platform& platform) {
  std::vector<double> links;
  for (const auto [bandwidth, shared] : platform.links) {
    links.insert(links.end(), {bandwidth, shared ? 1.0 : 0.0});
  }
  channel.send(links);
  for (const auto* routes : {&platform.requests, &platform.replies}) {
    for (const Platform::Route& route : *routes) {
      std::vector<double> numbers(route.links.begin(), route.links.end());
      numbers.push_back(route.latency);
      channel.send(numbers);
    }
  }
}

Platform receive_platform(const Channel& channel, const Scenario& scenario) {
  Platform platform;
  const std::vector<double> links = channel.receive_numbers();
  for (std::size_t i = 0; i < links.size(); i += 2) {
    platform.links.push_back({links[i], links[i + 1] != 0});
  }
  for (auto* routes : {&platform.requests, &platform.replies}) {
    while (routes->size() < scenario.processors.count * scenario.module_count()) {
      const std::vector<double> numbers = channel.receive_numbers();
      routes->push_back({numbers.back(), {numbers.begin(), numbers.end() - 1}});
    }
  }
  return platform;
}

/// The bytes that a helper takes for the hosts, links and routes in use.
double memory_of_routes(const Scenario& scenario) {
  const Platform& platform = *scenario.network.platform;
  std::size_t bytes = 1000 * platform.links.size();
  for (const auto* routes : {&platform.requests, &platform.replies}) {
    for (const Platform::Route& route : *routes) {
      bytes += 500 + 80 * route.links.size();
    }
  }
  return static_cast<double>(bytes);
}

class SimGridEngine final : public LedgerEngine {
 public:
  SimGridEngine(std::shared_ptr<const Workload> workload, std::size_t replication)
      : LedgerEngine(workload->scenario()),
        workload_(std::move(workload)),
        ledger_(workload_->scenario(), delay_resolution(workload_->scenario())) {
    const Scenario& scenario = workload_->scenario();
    helper_.talk([&](const Channel& channel) {
      channel.send(describe(scenario));
      channel.send(std::vector{static_cast<double>(replication), delay_resolution(scenario)});
      send_matrix(channel, *traffic_matrix(scenario));
      if (scenario.network.platform) {
        send_platform(channel, *scenario.network.platform);
      }
    });
  }

 private:
  void run_until(double time) override {
    const Scenario& scenario = workload_->scenario();
    const double ticks =
        static_cast<double>(scenario.processors.count) * time / Ticks(scenario).duration;
    ledger_.unpack(helper_.talk([&](const Channel& channel) {
      channel.send(std::vector{time, most_events(ticks)});
      return channel.receive_numbers();
    }));
  }

  const Ledger& ledger() const override { return ledger_; }

  std::shared_ptr<const Workload> workload_;
  Ledger ledger_;
  HelperProcess helper_{"simulate"};
};

}  // namespace

// A tick brings about one request of each processor. Early on, a run looks every 8 ticks.
std::size_t most_flows(const Scenario& scenario) {
  return 2000 + 16 * scenario.processors.count;
}

std::size_t most_simgrid_backlog(const Scenario& scenario) {
  const std::size_t processors = scenario.processors.count;
  const std::size_t by_actors = most_actors - std::min(most_actors / 2, 2000 + 10 * processors);
  return busiest_link_load(scenario) > 1 ? std::min(by_actors, 1000 + 4 * processors) : by_actors;
}

double platform_memory(const Scenario& scenario) {
  const auto& platform = scenario.network.platform;
  if (!platform) {
    return 0;
  }
  return platform->loading_memory +
         static_cast<double>(scenario.run.replications) * memory_of_routes(scenario);
}

std::unique_ptr<Engine> make_simgrid_engine(std::shared_ptr<const Workload> workload,
                                            std::size_t replication) {
  return std::make_unique<SimGridEngine>(std::move(workload), replication);
}

Assignment receive_assignment(const Channel& channel) {
  Assignment result;
  Scenario& scenario = result.scenario;
  for (const Setting& setting : parse_document(channel.receive_text(), "").settings) {
    setting.apply(scenario);
  }
  const std::vector<double> numbers = channel.receive_numbers();
  result.replication = static_cast<std::size_t>(numbers.at(0));
  result.delay_resolution = numbers.at(1);
  scenario.traffic.matrix = std::make_shared<TrafficMatrix>(receive_matrix(channel));
  if (scenario.network.topology == Topology::platform) {
    scenario.network.platform = std::make_shared<Platform>(receive_platform(channel, scenario));
  }
  return result;
}

}  // namespace crosspoint
