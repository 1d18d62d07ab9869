#include "sim/simgrid/simgrid_engine.hpp"

#include <algorithm>

#include "scenario/platform/platform.hpp"
#include "scenario/reading/document.hpp"
#include "scenario/traffic/patterns.hpp"
#include "sim/async/async_engine.hpp"
#include "sim/async/recorder.hpp"

namespace crosspoint {
namespace {

/// Values as bytes on their way to or from the helper, which is built from the same sources. One
/// list of a type's fields serves both directions.
class Message {
 public:
  static void send(const Channel& channel, auto... values) {
    Message message;
    message.fields(values...);
    channel.send(message.bytes_);
  }

  static void receive(const Channel& channel, auto&... values) {
    Message message;
    message.bytes_ = channel.receive_text();
    message.bytes_read_ = 0;
    message.fields(values...);
  }

 private:
  void fields(auto&... values) { (field(values), ...); }

  template <class Plain>
  requires std::is_trivially_copyable_v<Plain>
  void field(Plain& value) {
    char* const bytes = reinterpret_cast<char*>(&value);
    if (bytes_read_) {
      *bytes_read_ += bytes_.copy(bytes, sizeof value, *bytes_read_);
    } else {
      bytes_.append(bytes, sizeof value);
    }
  }

  template <class Item>
  void field(std::vector<Item>& list) {
    std::size_t size = list.size();
    field(size);
    list.resize(size);
    std::ranges::for_each(list, [this](Item& item) { field(item); });
  }

  void field(Platform& platform) { fields(platform.links, platform.requests, platform.replies); }
  void field(Platform::Route& route) { fields(route.latency, route.links); }

  /// All that a Recorder fills in.
  void field(Tally& tally) {
    Counts& counts = tally.counts;
    Details& details = tally.details;
    fields(counts.requests, counts.lost_requests, counts.generated, counts.attempts, counts.lost,
           counts.delivered, counts.elsewhere, counts.in_network, counts.longest_queue,
           tally.delays, details.times, details.processors, details.completed, details.servers,
           details.time_with_length, details.programs);
  }

  void field(ProgramTotals& totals) {
    fields(totals.visits, totals.time_in_state, totals.waiting, totals.endings, totals.time_to_end,
           totals.processors, totals.rounds, totals.time_of_rounds, totals.squares_of_rounds,
           totals.round_times);
  }

  void field(DelayHistogram& histogram) {
    std::vector<std::uint64_t> buckets = histogram.buckets();
    field(buckets);
    histogram = DelayHistogram(std::move(buckets));
  }

  std::string bytes_;
  std::optional<std::size_t> bytes_read_;  ///< Absent while sending.
};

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

class SimGridEngine final : public AsyncEngine {
 public:
  SimGridEngine(const Scenario& scenario, std::size_t replication)
      : AsyncEngine(scenario),
        processors_(static_cast<double>(scenario.processors.count)),
        tally_(Recorder(scenario).tally()) {
    const auto matrix = traffic_matrix(scenario);
    const auto& platform = scenario.network.platform;
    helper_.talk([&](const Channel& channel) {
      channel.send(describe(scenario));
      Message::send(channel, replication, matrix->rows(), matrix->profiles(),
                    platform ? *platform : Platform{});
    });
  }

 private:
  void run_until(double time) override {
    helper_.talk([&](const Channel& channel) {
      channel.send(std::vector{time, most_events(processors_ * time / tick())});
      Message::receive(channel, tally_);
    });
  }

  Tally tally() const override { return tally_; }

  double processors_;
  Tally tally_;
  HelperProcess helper_{"simulate"};
};

}  // namespace

// Each processor issues about one request per tick, and early on a run counts them every 8 ticks.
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

std::unique_ptr<Engine> make_simgrid_engine(const Scenario& scenario, std::size_t replication) {
  return std::make_unique<SimGridEngine>(scenario, replication);
}

Assignment receive_assignment(const Channel& channel) {
  Assignment result;
  Scenario& scenario = result.scenario;
  for (const Setting& setting : parse_document(channel.receive_text(), "").settings) {
    setting.apply(scenario);
  }
  std::vector<TrafficMatrix::Row> rows;
  std::vector<TrafficMatrix::Profile> profiles;
  Platform platform;
  Message::receive(channel, result.replication, rows, profiles, platform);
  scenario.traffic.matrix = std::make_shared<TrafficMatrix>(std::move(rows), std::move(profiles));
  if (scenario.network.on_platform()) {
    scenario.network.platform = std::make_shared<Platform>(std::move(platform));
  }
  return result;
}

void send_tally(const Channel& channel, Tally tally) {
  Message::send(channel, std::move(tally));
}

}  // namespace crosspoint
