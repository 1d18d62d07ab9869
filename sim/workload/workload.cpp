#include "sim/workload/workload.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "scenario/traffic/flow_graph.hpp"
#include "scenario/traffic/patterns.hpp"
#include "sim/ticks.hpp"
#include "topologies/paths/dependencies.hpp"

namespace crosspoint {
namespace {

/// Vose's construction: each column below the mean is topped up from one above it. A column that
/// stays its own alias keeps every draw.
std::vector<std::uint32_t> alias_table(TrafficMatrix::Row heights, std::uint32_t address_mask) {
  std::vector<std::uint32_t> table(heights.size());
  std::iota(table.begin(), table.end(), 0);
  std::vector<std::uint32_t> low;
  std::vector<std::uint32_t> high;
  for (const std::uint32_t column : table) {
    heights[column] *= static_cast<double>(heights.size());
    (heights[column] < 1 ? low : high).push_back(column);
  }
  while (!low.empty() && !high.empty()) {
    const std::uint32_t column = low.back();
    const std::uint32_t donor = high.back();
    low.pop_back();
    const auto keep = static_cast<std::uint32_t>(std::max(heights[column], 0.0) * 0x1p32);
    table[column] = (keep & ~address_mask) | donor;
    heights[donor] -= 1 - heights[column];
    if (heights[donor] < 1) {
      high.pop_back();
      low.push_back(donor);
    }
  }
  return table;
}

bool has_no_alias(const std::vector<std::uint32_t>& table) {
  std::uint32_t column = 0;
  return std::ranges::all_of(table, [&](std::uint32_t entry) { return entry == column++; });
}

std::vector<Chance> upper_chances(const Scenario& scenario) {
  const FlowGraph flows(scenario);
  std::vector<Chance> chances;
  for (std::size_t level = 0; level < flows.wiring().stages(); ++level) {
    for (std::size_t line = 0; line < flows.wiring().lines(level); ++line) {
      chances.emplace_back(flows.share(level, line, 0));
    }
  }
  return chances;
}

}  // namespace

Workload::Workload(const Scenario& scenario, Start start)
    : scenario_(scenario),
      start_(start),
      reach_(scenario),
      modules_(scenario.dimensions().modules),
      address_mask_(static_cast<std::uint32_t>(std::bit_ceil(modules_) - 1)) {
  if (!scenario.traffic.replayed()) {
    add_sources();
  }
  if (scenario.network.packet_switches() && scenario.network.routing == Routing::renewal) {
    upper_chances_ = upper_chances(scenario);
  }
}

const Wiring& Workload::wiring(Direction direction) const {
  const std::scoped_lock lock(wiring_mutex_);
  std::shared_ptr<const Wiring>& built = wirings_[static_cast<std::size_t>(direction)];
  if (!built) {
    built = scenario_.wiring(direction);
  }
  return *built;
}

const Multistage& Workload::multistage(Direction direction) const {
  const std::scoped_lock lock(wiring_mutex_);
  std::optional<Multistage>& built = multistages_[static_cast<std::size_t>(direction)];
  if (!built) {
    Multistage forward(scenario_.shape());
    built = direction == Direction::requests ? std::move(forward) : forward.mirrored();
  }
  return *built;
}

const std::vector<std::uint32_t>& Workload::order_of_links() const {
  const Wiring& requests = wiring(Direction::requests);
  const std::scoped_lock lock(wiring_mutex_);
  if (order_of_links_.empty()) {
    order_of_links_ = crosspoint::order_of_links(requests);
  }
  return order_of_links_;
}

std::vector<HeldPlace> Workload::held_places(std::size_t replication) const {
  if (start_ == Start::together) {
    return {};
  }
  const std::size_t places = scenario_.processors.most_outstanding();
  const double round_trip = std::min(empty_round_trip(scenario_), 1e9);
  // With more places than a round trip has cycles, only the network can stall a processor.
  if (static_cast<double>(places) >= round_trip) {
    return {};
  }
  const RandomStream phases(scenario_.run.seed, replication, Purpose::phase);
  std::vector<HeldPlace> held;
  for (std::size_t processor = 0; processor < scenario_.processors.count; ++processor) {
    for (Cycle request = 0; request < places; ++request) {
      held.push_back(
          {static_cast<Cycle>(round_trip * phases.uniform(request, processor)), processor});
    }
  }
  std::ranges::sort(held, std::greater{}, &HeldPlace::until);
  return held;
}

Time Workload::priorities() const {
  const std::vector<double>& shares = scenario_.traffic.classes;
  Time classes{Time::Kind::listed, std::vector<double>(shares.size()), shares};
  std::iota(classes.values.begin(), classes.values.end(), 0);
  return classes;
}

void Workload::add_sources() {
  const auto matrix = traffic_matrix(scenario_);
  std::vector<bool> uniform;
  for (const auto& row : matrix->rows()) {
    const auto table = alias_table(row, address_mask_);
    alias_tables_.insert(alias_tables_.end(), table.begin(), table.end());
    uniform.push_back(has_no_alias(table));
  }
  for (std::size_t processor = 0; processor < scenario_.processors.count; ++processor) {
    const auto [row, shift] = matrix->profile(processor);
    const double load = scenario_.load_driven() && scenario_.network.clocked()
                            ? scenario_.processors.load_of(processor)
                            : 0;
    sources_.push_back({Chance(load * scenario_.peak_factor()), row * modules_,
                        static_cast<std::uint32_t>(shift), uniform[row]});
  }
}

bool Workload::redraws(const Scenario& scenario) {
  return scenario.processors.queue == unbounded && !scenario.processors.stalls() &&
         scenario.load_driven() && !scenario.bursty() && !scenario.traffic.has_messages() &&
         scenario.traffic.classes.size() == 1 && !scenario.traffic.streamed() &&
         !scenario.has_cut_off_pairs();
}

std::optional<Request> Workload::request(const RandomStream& traffic, std::size_t processor,
                                         Cycle cycle) const {
  const auto [whether, where] = traffic.draw(cycle, processor);
  return sources_[processor].load.happens(whether)
             ? std::optional(Request::to(module_for(processor, where), cycle))
             : std::nullopt;
}

Request RequestSource::after(Cycle cycle) const {
  while (true) {
    if (const auto request = at(++cycle)) {
      return *request;
    }
  }
}

}  // namespace crosspoint
