#include "crosspoint/sim/simulation.hpp"

#include <fmt/format.h>

#include <limits>
#include <stdexcept>

#include "crosspoint/sim/clocked/plain_engine.hpp"
#include "crosspoint/sim/parallel.hpp"
#include "crosspoint/sim/vector/vector_engine.hpp"

namespace crosspoint {

std::optional<std::string> engine_obstacle(const Scenario& scenario, EngineKind kind) {
  constexpr std::size_t most_queues = std::size_t{1} << 26U;
  const Shape shape = scenario.shape();
  const std::size_t queues = shape.lines(0, shape.stages());
  if (queues * scenario.run.replications > most_queues) {
    return fmt::format(
        "all replications are held in memory at once; run.replications takes at most {} with {} "
        "processors",
        most_queues / queues, scenario.processors.count);
  }
  return kind == EngineKind::vector ? vector_obstacle(scenario) : std::nullopt;
}

Simulation::Simulation(const Scenario& scenario, EngineKind kind) {
  if (const auto obstacle = engine_obstacle(scenario, kind)) {
    throw std::invalid_argument(*obstacle);
  }
  const bool vector = kind != EngineKind::plain && !vector_obstacle(scenario);
  engine_name_ = vector ? fmt::format("vector ({})", vector_target()) : "plain";
  const auto workload = std::make_shared<const Workload>(scenario);
  for (std::size_t first = 0; first < scenario.run.replications;
       first += engines_.back()->replications()) {
    engines_.push_back(vector ? make_vector_engine(workload, first)
                              : std::make_unique<PlainEngine>(workload, first));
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

std::vector<Counts> Simulation::counts() const {
  std::vector<Counts> all;
  for (const auto& engine : engines_) {
    for (std::size_t index = 0; index < engine->replications(); ++index) {
      all.push_back(engine->counts(index));
    }
  }
  return all;
}

std::vector<Tally> Simulation::tallies() const {
  std::vector<Tally> all;
  for (const auto& engine : engines_) {
    for (std::size_t index = 0; index < engine->replications(); ++index) {
      all.push_back({engine->counts(index), engine->delays(index), engine->details(index)});
    }
  }
  return all;
}

}  // namespace crosspoint
