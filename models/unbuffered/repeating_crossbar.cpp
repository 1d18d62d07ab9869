// A crossbar whose losers repeat: each module is a slotted queue with a finite number of sources.
// Processor i pauses for Z, sends the share p(j) of its requests to module j, and stays there for
// R(i, j) cycles. The sweeps solve
//
//   x(i, j) = p(j) / (Z + sum over k of p(k) R(i, k))              its rate at the module
//   R(i, j) = 1 + c * sum over k != i of x(k, j) (R(k, j) - 1/2)   its sojourn there
//
// The 1/2 is there because requests of one cycle enter in random order. The factor c is 1, or more
// where the module's Markov chain finds a longer mean wait. docs/theory/own-models.md derives it.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <span>

#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"
#include "models/queueing/finite_sources.hpp"
#include "models/terminal_measures.hpp"
#include "models/unbuffered/circuit.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// Processors of one kind at modules of one kind.
struct Visit {
  std::size_t group;   ///< Of the processors.
  double sources;      ///< Such processors, at each such module.
  double modules;      ///< Such modules, for each such processor.
  double share;        ///< The share of one processor's requests that goes to one module.
  double sojourn = 1;  ///< R, in cycles.
};

/// Processors that are alike.
struct Group {
  double members;
  double pause;
  std::size_t first = 0;  ///< The members are this processor and those that follow it.
  double cycle = 0;       ///< From one request to the next.
};

class Crossbar {
 public:
  explicit Crossbar(const Scenario& scenario) {
    const Processors& processors = scenario.processors;
    const auto count = static_cast<double>(processors.count);
    const auto modules = static_cast<double>(scenario.module_count());
    if (is_uniformly_loaded(scenario)) {
      groups_ = {{.members = count, .pause = mean_pause(processors)}};
      modules_ = {{{.group = 0, .sources = count, .modules = modules, .share = 1 / modules}}};
      return;
    }
    const auto matrix = traffic_matrix(scenario);
    modules_.resize(scenario.module_count());
    for (std::size_t processor = 0; processor < processors.count; ++processor) {
      if (!processors.think && processors.load_of(processor) == 0) {
        continue;
      }
      for (std::size_t module = 0; module < modules_.size(); ++module) {
        if (const double share = matrix->probability(processor, module); share > 0) {
          modules_[module].push_back(
              {.group = groups_.size(), .sources = 1, .modules = 1, .share = share});
        }
      }
      groups_.push_back({1, mean_pause(processors, processor), processor});
    }
  }

  /// Returns the largest relative change.
  double sweep() {
    for (Group& group : groups_) {
      group.cycle = group.pause;
    }
    for (const auto& visits : modules_) {
      for (const Visit& visit : visits) {
        groups_[visit.group].cycle += visit.modules * visit.share * visit.sojourn;
      }
    }
    std::map<std::vector<FiniteSources::Kind>, double> solved;
    double change = 0;
    for (auto& visits : modules_) {
      throw_if_cancelled();
      change = std::max(change, update(visits, solved));
    }
    return change;
  }

  Prediction prediction(const Scenario& scenario) const {
    const auto total = [&](const auto& of_group) {
      return std::transform_reduce(groups_.begin(), groups_.end(), 0.0, std::plus{}, of_group);
    };
    Prediction result = predict_repeating(
        scenario, total([](const Group& group) { return group.members / group.cycle; }),
        total([](const Group& group) { return group.members * group.pause / group.cycle; }));
    std::vector<double> throughputs(scenario.processors.count);
    for (const Group& group : groups_) {
      std::ranges::fill(
          std::span(throughputs).subspan(group.first, static_cast<std::size_t>(group.members)),
          1 / group.cycle);
    }
    add_repeating_terminals(scenario, throughputs, result.values);
    for (std::size_t module = 0; scenario.observe.modules && module < scenario.module_count();
         ++module) {
      result.values[{Quantity::module_queue, module}] =
          mean_queue(modules_[modules_.size() == 1 ? 0 : module]);
    }
    return result;
  }

 private:
  double mean_queue(const std::vector<Visit>& visits) const {
    return std::transform_reduce(
        visits.begin(), visits.end(), 0.0, std::plus{},
        [this](const Visit& visit) { return visit.sources * rate(visit) * visit.sojourn; });
  }

  double rate(const Visit& visit) const { return visit.share / groups_[visit.group].cycle; }
  /// How much of a module's queue one processor puts in a newcomer's way.
  double obstruction(const Visit& visit) const { return rate(visit) * (visit.sojourn - 0.5); }

  FiniteSources queue_of(const std::vector<Visit>& visits) const {
    FiniteSources queue;
    std::map<double, double> kinds;
    double served = 0;
    for (const Visit& visit : visits) {
      const Group& group = groups_[visit.group];
      const double away = std::max(1 / rate(visit) - visit.sojourn, 1e-9);
      // Rounded, so that modules that are alike but for the last digits are solved once.
      kinds[static_cast<float>(1 / away)] += visit.sources;
      const double waiting = group.cycle - group.pause - 1 - visit.share * (visit.sojourn - 1);
      queue.waiting_elsewhere += visit.sources * rate(visit) * waiting / (visit.share * (away + 1));
      queue.mean_left += visit.sources * rate(visit) * (visit.sojourn - 1);
      served += visit.sources * rate(visit);
    }
    queue.waiting_elsewhere /= served;
    for (const auto& [odds, sources] : kinds) {
      queue.kinds.push_back({odds, static_cast<std::size_t>(sources)});
    }
    return queue;
  }

  /// Takes the sojourns at one module half way to their new values. Mean values alone would let a
  /// hot module serve more than one request per cycle; the chain's `wait` then scales them up.
  double update(std::vector<Visit>& visits,
                std::map<std::vector<FiniteSources::Kind>, double>& solved) const {
    if (visits.empty()) {
      return 0;
    }
    const FiniteSources queue = queue_of(visits);
    const auto [entry, is_new] = solved.try_emplace(queue.kinds);
    if (is_new) {
      entry->second = queue.mean_wait();
    }
    const double wait = entry->second;
    double total = 0;
    double served = 0;
    double own = 0;
    for (const Visit& visit : visits) {
      total += visit.sources * obstruction(visit);
      served += visit.sources * rate(visit);
      own += visit.sources * rate(visit) * obstruction(visit);
    }
    const double mean_obstruction = std::max(total - own / served, 1e-300);
    double change = 0;
    for (Visit& visit : visits) {
      const double sojourn = 1 + std::max(wait, mean_obstruction) *
                                     std::max(total - obstruction(visit), 0.0) / mean_obstruction;
      change = std::max(change, std::abs(sojourn / visit.sojourn - 1));
      visit.sojourn = std::lerp(visit.sojourn, sojourn, 0.5);
    }
    return change;
  }

  std::vector<Group> groups_;
  std::vector<std::vector<Visit>> modules_;
};

Prediction solve_repeating_crossbar(const Scenario& scenario) {
  Crossbar crossbar(scenario);
  return iterate_to_fixed_point([&] { return crossbar.sweep(); },
                                {.tolerance = 1e-5, .most_sweeps = 2000})
             ? crossbar.prediction(scenario)
             : Prediction{Prediction::Status::not_converged};
}

bool has_few_visits(const Scenario& scenario) {
  constexpr std::size_t most_ports = 2048;
  return is_uniformly_loaded(scenario) ||
         scenario.processors.count * scenario.module_count() <= most_ports * most_ports;
}

double seconds_for_crossbar(const Scenario& scenario) {
  const auto processors = static_cast<double>(scenario.processors.count);
  const auto modules = static_cast<double>(scenario.module_count());
  return is_uniformly_loaded(scenario)
             ? 2e-5 * processors
             : 3e-6 * processors * modules * (scenario.traffic.matrix ? 1 + processors / 8 : 1);
}

}  // namespace

Model repeating_crossbar_model() {
  return {
      .name = "repeating-crossbar",
      .citation = "Crosspoint",
      .summary =
          "A crossbar whose losers repeat the same request, with each module a queue of "
          "finitely many sources.",
      .accepts = {needs_repeating_circuits(), needs_topology("crossbar"),
                  needs(has_few_visits, "uniform traffic beyond 2,048 ports"), takes_any_matrix(),
                  takes_work_conserving_arbiters()},
      .assess = always_approximate("takes a processor's time away from a module to be geometric"),
      .solve = solve_repeating_crossbar,
      .seconds = seconds_for_crossbar};
}

}  // namespace crosspoint
