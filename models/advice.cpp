#include "crosspoint/models/advice.hpp"

#include <algorithm>

#include "crosspoint/models/busiest_link.hpp"

namespace crosspoint {
namespace {

using Names = std::vector<std::string_view>;

struct Weakness {
  Names models;
  bool (*holds)(const Scenario&);
  std::string_view text;
};

bool is_congested(const Scenario& scenario) {
  return highest_utilization(scenario) > (scenario.network.slots() > 2 ? 0.55 : 0.35);
}

bool has_other_than_exponential(const Scenario& scenario) {
  return std::ranges::any_of(scenario.memories.service,
                             [](const Time& time) { return time.kind != Time::Kind::exponential; });
}

const std::vector<Weakness>& weaknesses() {
  static const std::vector<Weakness> all{
      {{"decomposition", "persistent-blocking", "rotating"},
       [](const Scenario& scenario) {
         return scenario.network.routing == Routing::tag && is_congested(scenario);
       },
       "lets refused packets choose again, and near congestion is from a tenth to many times too "
       "high in throughput"},
      {{"turn-back-combined", "turn-back-feedback"},
       [](const Scenario& scenario) {
         return scenario.processors.queued() && is_congested(scenario);
       },
       "takes retries as independent, and near congestion is low in delay by 10% or more"},
      {{"joint-switch"},
       [](const Scenario& scenario) {
         return scenario.network.switch_kind == SwitchKind::turn_back &&
                scenario.processors.queued() && is_congested(scenario);
       },
       "takes retries as independent, and near congestion can be 5% off in throughput and 25% in "
       "delay"},
      {{"joint-switch"},
       [](const Scenario& scenario) {
         return scenario.network.switch_kind != SwitchKind::turn_back &&
                scenario.network.buffer <= 2 && scenario.processors.count >= 64 &&
                is_congested(scenario);
       },
       "can be 5 to 10% off for large congested networks with small buffers"},
      {{"joint-switch"},
       [](const Scenario& scenario) {
         return scenario.processors.queue == unbounded && highest_utilization(scenario) > 0.62;
       },
       "misses long spells of congestion, and close to saturation is low in delay"},
      {{"strecker", "patel", "unbuffered", "favourite-memory", "favourite-delta", "multiple-bus",
        "kruskal-snir-asymptote"},
       [](const Scenario& scenario) {
         return !scenario.network.packets() && scenario.processors.retains();
       },
       "drops the losers, which here repeat, and is about 10% off for uniform traffic and far more "
       "for skewed"},
      {{"rate-adjusted", "multiple-bus-adjusted"},
       [](const Scenario& scenario) {
         return scenario.load_driven() && highest_utilization(scenario) > 0.7;
       },
       "lets repeated requests choose again, and at high loads is up to 12% high"},
      {{"kruskal-snir"},
       [](const Scenario& scenario) { return highest_utilization(scenario) > 0.6; },
       "takes all stages to be like the first, and at high loads is about 10% low in delay"},
      {{"single-buffer"},
       is_congested,
       "lets refused packets choose again, and near congestion is up to a quarter high"},
      {{"finite-queue"},
       [](const Scenario& scenario) {
         return highest_utilization(scenario) > 0.5 || scenario.memories.queue < 3;
       },
       "ignores the load of retries, and where they are common is low in delay by a third or more"},
      {{"smp-printed", "smp-tabulated", "smp-product"},
       [](const Scenario& scenario) { return scenario.processors.count > 2; },
       "is unsound in its waiting times beyond two processors"},
      {{"convolution", "flow-equivalent", "order-independent", "mva"},
       has_other_than_exponential,
       "takes services as exponential, and under load is up to a sixth high in delay for constant "
       "ones"},
      {{"aggregated"},
       [](const Scenario& scenario) {
         return std::ranges::count(scenario.machine.banks, Bank::Queueing::agents,
                                   &Bank::queueing) > 0;
       },
       "forgets the customers' components, and is up to 7% high in a balanced machine"},
  };
  return all;
}

/// The better of the approximations first; those that are not listed come after them.
std::ptrdiff_t rank_of(const Model& model, const Scenario& scenario) {
  static const Names order{"joint-switch",  "repeating-crossbar",    "repeating-multistage",
                           "multi-chain",   "persistent-blocking",   "turn-back-feedback",
                           "rate-adjusted", "multiple-bus-adjusted", "semi-markov",
                           "mva",           "flow-equivalent"};
  if (model.fit(scenario).degree == Fit::Degree::exact) {
    return -1;
  }
  return std::ranges::find(order, model.name) - order.begin();
}

}  // namespace

const Model* recommended_model(std::span<const Model* const> candidates, const Scenario& scenario) {
  const Model* best = nullptr;
  for (const Model* model : candidates) {
    if (model->role == Model::Role::predicts && model->fit(scenario).usable() &&
        (best == nullptr || rank_of(*model, scenario) < rank_of(*best, scenario))) {
      best = model;
    }
  }
  return best;
}

std::optional<std::string> known_weakness(const Model& model, const Scenario& scenario) {
  for (const auto& [models, holds, text] : weaknesses()) {
    if (std::ranges::count(models, model.name) > 0 &&
        model.fit(scenario).degree == Fit::Degree::approximate && holds(scenario)) {
      return std::string(text);
    }
  }
  return std::nullopt;
}

}  // namespace crosspoint
