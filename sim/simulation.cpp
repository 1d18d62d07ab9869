#include "sim/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "scenario/randomness.hpp"
#include "sim/async/event_engine.hpp"
#include "sim/clocked/plain_engine.hpp"
#include "sim/machine/machine_engine.hpp"
#include "sim/obstacles.hpp"
#include "sim/simgrid/simgrid_engine.hpp"
#include "sim/ticks.hpp"
#include "sim/vector/vector_engine.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

std::unique_ptr<Engine> make_network_engine(EngineKind kind,
                                            const std::shared_ptr<const Workload>& workload,
                                            std::size_t first) {
  if (kind != EngineKind::plain) {
    return kind == EngineKind::vector ? make_vector_engine(workload, first)
                                      : make_simgrid_engine(workload->scenario(), first);
  }
  if (workload->scenario().network.clocked()) {
    return std::make_unique<PlainEngine>(workload, first);
  }
  return std::make_unique<EventEngine>(workload, first);
}

/// The engine that EngineKind::plain stands for.
const EngineScope& scalar_scope(const Scenario& scenario) {
  if (scenario.network.clocked()) {
    return plain_scope();
  }
  return scenario.is_machine() ? machine_scope() : event_scope();
}

}  // namespace

EngineKind chosen_engine(EngineKind kind, const Scenario& scenario) {
  if (kind != EngineKind::automatic) {
    return kind;
  }
  if (scenario.network.platform) {
    return EngineKind::simgrid;
  }
  return vector_obstacle(scenario) ? EngineKind::plain : EngineKind::vector;
}

std::string name_of(EngineKind kind, const Scenario& scenario) {
  kind = chosen_engine(kind, scenario);
  if (kind == EngineKind::plain) {
    return scenario.network.clocked() ? "plain" : "event";
  }
  return kind == EngineKind::simgrid ? "simgrid" : fmt::format("vector ({})", vector_target());
}

std::optional<std::string> engine_obstacle(const Scenario& scenario, EngineKind kind) {
  constexpr std::size_t most_queues = std::size_t{1} << 26U;
  const std::size_t queues = scenario.is_machine() ? 0 : scenario.census().ports();
  if (queues * scenario.run.replications > most_queues) {
    return fmt::format(
        "all replications are held in memory at once; run.replications takes at most {} with {} "
        "processors",
        most_queues / queues, scenario.processors.count);
  }
  constexpr std::uint64_t most_ticks = 1'000'000'000;
  if (const Ticks ticks(scenario);
      std::max({ticks.warmup, ticks.length, ticks.budget}) > most_ticks) {
    return fmt::format("run.warmup, run.length and run.budget take at most {:.3g} for this system",
                       ticks.duration * most_ticks);
  }
  const auto too_small = [](double load) { return load > 0 && load < 1e-9; };
  if (scenario.network.clocked() && std::ranges::any_of(scenario.processors.load, too_small)) {
    return "a processors.load below 1e-9 is too small to draw; solve takes it";
  }
  switch (chosen_engine(kind, scenario)) {
    case EngineKind::vector:
      return vector_obstacle(scenario);
    case EngineKind::simgrid:
      return simgrid_scope().obstacle(scenario);
    default:
      return scenario.network.platform ? std::optional("a platform needs the simgrid engine")
                                       : scalar_scope(scenario).obstacle(scenario);
  }
}

Simulation::Simulation(const Scenario& scenario, EngineKind kind, Start start)
    : replications_(scenario.run.replications) {
  if (const auto obstacle = engine_obstacle(scenario, kind)) {
    throw std::invalid_argument(*obstacle);
  }
  kind = chosen_engine(kind, scenario);
  engine_name_ = name_of(kind, scenario);
  const auto workload =
      scenario.is_machine() ? nullptr : std::make_shared<const Workload>(scenario, start);
  const std::size_t distinct =
      start == Start::together && is_fixed_replay(scenario) ? 1 : replications_;
  for (std::size_t first = 0; first < distinct; first += engines_.back()->replications()) {
    throw_if_cancelled();
    engines_.push_back(workload ? make_network_engine(kind, workload, first)
                                : make_machine_engine(scenario, first));
  }
}

void Simulation::advance(std::uint64_t cycles, std::size_t threads) {
  if (cycles > std::numeric_limits<Cycle>::max() - now_) {
    throw std::overflow_error("a replication cannot run past 2^32 cycles");
  }
  parallel_for(engines_.size(), threads,
               [&](std::size_t index) { engines_[index]->advance(static_cast<Cycle>(cycles)); });
  now_ += cycles;
}

std::pair<const Engine*, std::size_t> Simulation::place_of(std::size_t replication) const {
  // Only the last engine can hold fewer replications than the first.
  const std::size_t per_engine = engines_.front()->replications();
  return {engines_[replication / per_engine % engines_.size()].get(), replication % per_engine};
}

std::vector<Counts> Simulation::counts() const {
  std::vector<Counts> all;
  for (std::size_t replication = 0; replication < replications_; ++replication) {
    const auto [engine, index] = place_of(replication);
    all.push_back(engine->counts(index));
  }
  return all;
}

QueueLengths Simulation::queue_lengths() const {
  QueueLengths all = engines_.front()->queue_lengths();
  const std::size_t per_engine = engines_.front()->replications();
  for (std::size_t first = per_engine; first < replications_; first += per_engine) {
    const QueueLengths more = place_of(first).first->queue_lengths();
    for (std::size_t stage = 0; stage < all.size(); ++stage) {
      std::ranges::transform(all[stage], more[stage], all[stage].begin(), std::plus{});
    }
  }
  return all;
}

std::vector<Tally> Simulation::tallies() const {
  std::vector<Tally> all;
  while (all.size() < replications_) {
    all.push_back(tally(all.size()));
  }
  return all;
}

Tally Simulation::tally(std::size_t replication) const {
  const auto [engine, index] = place_of(replication);
  return {engine->counts(index), engine->delays(index), engine->details(index)};
}

}  // namespace crosspoint
