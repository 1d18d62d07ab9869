#include "validation/checks/laws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/prediction.hpp"
#include "sim/ticks.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

/// What a processor that waits for its answers would complete if nothing were in its way.
double closed_loop_ceiling(const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  Scenario fastest = scenario;
  fastest.memories.service = {std::ranges::min(scenario.memories.service, {}, &Time::mean)};
  fastest.traffic.packets = Time::of(1);
  // Where paths differ, only the service is sure to be part of every round trip.
  const double round_trip =
      scenario.has_shape() ? empty_round_trip(fastest) : fastest.memories.service[0].mean();
  if (processors.most_outstanding() > 1 || scenario.bursty()) {
    return static_cast<double>(processors.most_outstanding()) / round_trip;
  }
  // A clocked processor can issue in the very cycle in which it goes on.
  const double pause = processors.think ? processors.think->mean()
                                        : 1 / std::ranges::max(processors.load) -
                                              (scenario.network.clocked() ? 1 : 0);
  return 1 / (round_trip + pause);
}

constexpr const char* littles_law = "Little's law, as the requests in the system come to";

class Laws {
 public:
  Laws(const Scenario& scenario, const Outcome& outcome, const Window& window)
      : scenario_(&scenario), outcome_(&outcome), window_(&window) {}

  std::vector<std::string> broken() && {
    if (scenario_->is_machine()) {
      // Each customer is always in the system, so its delay is one over its throughput.
      check(littles_law, delay, Relation::equals, 0,
            [&](std::size_t index) { return 1 / own(index, throughput); });
    } else {
      check_little();
      check_flow();
      check_utilization();
      check_ceilings();
    }
    return std::move(warnings_);
  }

 private:
  enum class Relation { equals, at_most };

  /// What is offered is completed or lost.
  void check_flow() {
    if (!scenario_->load_driven() || scenario_->processors.stalls()) {
      return;
    }
    const double offered = offered_load(scenario_->processors) / processors();
    // Loads are drawn as multiples of 2^-31.
    const double rounding = scenario_->network.clocked() ? 0x1p-31 / offered : 0;
    check("the conservation of requests, as what is offered and not lost comes to", throughput,
          Relation::equals, rounding, [&](std::size_t index) {
            return offered * (1 - (scenario_->can_lose() ? own(index, loss_probability) : 0));
          });
  }

  /// The requests in the system are the throughput times the delay.
  void check_little() {
    // The requests of a starved processor are in the system and in no delay, as its warning says.
    if (scenario_->traffic.has_messages() || outcome_->starves()) {
      return;
    }
    const auto gain = [&](std::size_t index, auto count_of) {
      return static_cast<double>(std::invoke(count_of, window_->end[index].counts)) -
             static_cast<double>(std::invoke(count_of, window_->start[index].counts));
    };
    // A request that is lost has spent time in the system, and has no delay.
    const bool lost = outcome_->value_of({loss_probability}) > 0;
    // An asynchronous engine rounds its sum down to whole ticks.
    const double rounding = 1 / std::max(gain(0, &Counts::packet_cycles), 1.0);
    check(littles_law, delay, lost ? Relation::at_most : Relation::equals, rounding,
          [&](std::size_t index) {
            return gain(index, &Counts::packet_cycles) * outcome_->tick /
                   gain(index, &Counts::delivered);
          });
    if (!warnings_.empty() && outcome_->status != Outcome::Status::fixed) {
      warnings_.back() += "; some requests may never be served, which observe.processors shows";
    }
  }

  /// The busy modules are the throughput times the service.
  void check_utilization() {
    if (scenario_->memories.service.size() > 1 || scenario_->programmed() ||
        scenario_->traffic.has_messages()) {
      return;
    }
    const double service = scenario_->memories.service.front().mean();
    const auto served = [&](std::size_t index) {
      return own(index, throughput) *
             (scenario_->network.combines() ? 1 - own(index, combined) : 1);
    };
    check("the utilization law, as throughput times service comes to", bandwidth, Relation::equals,
          0, [&](std::size_t index) { return served(index) * processors() * service; });
  }

  void check_ceilings() {
    const Network& network = scenario_->network;
    if (scenario_->processors.stalls() && !scenario_->programmed() && !network.platform) {
      const double ceiling = closed_loop_ceiling(*scenario_);
      check("the bound of a processor that waits for its answers, which is", throughput,
            Relation::at_most, 0, [&](std::size_t) { return ceiling; });
    }
    if (network.on_buses() && network.packets()) {
      const double held =
          network.transfer_time().mean() *
          (scenario_->mean_flits(Direction::requests) + scenario_->mean_flits(Direction::replies));
      const double ceiling = static_cast<double>(network.buses) / held / processors();
      check("the bound of buses that are always busy, which is", throughput, Relation::at_most, 0,
            [&](std::size_t) { return ceiling; });
    }
  }

  double processors() const { return static_cast<double>(scenario_->processors.count); }
  double own(std::size_t replication, Quantity quantity) const {
    return outcome_->replications[replication].at({quantity});
  }

  /// Warns if `quantity` departs from the value that the law requires of each replication.
  /// `rounding` is the relative error of the required values.
  void check(const std::string& law, Quantity quantity, Relation relation, double rounding,
             const std::function<double(std::size_t)>& required) {
    const Estimate found = outcome_->find({quantity}).value_or(Estimate{});
    if (!found.half_width) {
      return;
    }
    std::vector<double> excesses;
    for (std::size_t index = 0; index < outcome_->replications.size(); ++index) {
      excesses.push_back(own(index, quantity) - required(index));
    }
    const Estimate excess = estimate(excesses, beyond_doubt);
    constexpr double arithmetic_error = 1e-6;
    const double allowed = std::max(*excess.half_width, *found.half_width) +
                           (rounding + arithmetic_error) * found.value;
    if ((relation == Relation::equals ? std::abs(excess.value) : excess.value) > allowed) {
      warnings_.push_back(fmt::format("{}{} a {} of {:.6g}, against {:.6g} ± {:.2g}",
                                      broken_law_mark, law, info(quantity).name,
                                      found.value - excess.value, found.value, *found.half_width));
    }
  }

  const Scenario* scenario_;
  const Outcome* outcome_;
  const Window* window_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::optional<std::string> broken_conservation(const Scenario& scenario,
                                               std::span<const Tally> replications) {
  for (const Tally& tally : replications) {
    const Counts& counts = tally.counts;
    const std::uint64_t lost = scenario.can_lose() ? counts.lost : 0;
    const std::uint64_t found = counts.delivered + lost + counts.in_network + counts.queued;
    if (found != counts.generated) {
      return fmt::format(
          "{}the conservation of packets, as {} were issued and {} are accounted for",
          broken_law_mark, counts.generated, found);
    }
  }
  return std::nullopt;
}

std::vector<std::string> broken_laws(const Scenario& scenario, const Outcome& outcome,
                                     const Window& window) {
  if (outcome.status == Outcome::Status::saturated) {
    return {};
  }
  return Laws(scenario, outcome, window).broken();
}

}  // namespace crosspoint
