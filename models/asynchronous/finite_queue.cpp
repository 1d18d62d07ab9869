// Poisson processors on an asynchronous crossbar make each module an M/G/1/L queue of its own.
#include <map>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/queueing/mg1l.hpp"
#include "scenario/traffic/patterns.hpp"
#include "scenario/traffic/traffic_parts.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

/// One module. With retries the paper keeps the queue lengths of the loss system, although nothing
/// is lost.
struct ModuleMeans {
  double accepted = 1;  ///< The share of its requests.
  double delay = 0;     ///< The delay of an accepted request.
};

class FiniteQueues {
 public:
  explicit FiniteQueues(const Scenario& scenario)
      : scenario_(scenario),
        retry_(scenario.memories.queue == unbounded ? std::nullopt : scenario.memories.retry),
        rates_(TrafficParts(scenario).module_rates(
            [&](std::size_t processor) { return scenario.processors.load_of(processor); })) {}

  Prediction solve() && {
    for (std::size_t module = 0; module < rates_.size(); ++module) {
      const double intensity = rates_[module] * scenario_.memories.service_of(module).mean();
      if (!scenario_.can_lose() && intensity >= full_load) {
        return {Prediction::Status::saturated};
      }
      add_module(module);
    }
    if ((scenario_.observe.processors || scenario_.has_return_queues()) && !add_processors()) {
      return {Prediction::Status::saturated};
    }
    add_totals();
    return {Prediction::Status::solved, std::move(values_)};
  }

 private:
  static constexpr double full_load = 1 - 1e-12;

  /// Modules of one rate and service share a solution.
  const QueueMeans& queue_of(double rate, const Time& service) {
    const auto [entry, is_new] = solved_.try_emplace({rate, &service}, QueueMeans{.shares = {1}});
    if (is_new && rate > 0) {
      entry->second = solve_queue(rate, service, scenario_.memories.queue);
      if (scenario_.memories.queue == unbounded && scenario_.observe.lengths) {
        entry->second.shares = unbounded_lengths(rate, service, *scenario_.observe.lengths);
      }
    }
    return entry->second;
  }

  void add_module(std::size_t module) {
    const double rate = rates_[module];
    const Time& service = scenario_.memories.service_of(module);
    const QueueMeans& queue = queue_of(rate, service);
    const double served = retry_ ? rate : queue.served;
    const double time = rate > 0 ? queue.delay(retry_ ? retry_->mean() : 0) : 0;
    modules_.push_back({rate > 0 ? served / rate : 1, time});
    served_ += served;
    refused_ += rate * queue.full;
    busy_ += served * service.mean();
    length_ += queue.length;
    delay_ += retry_ ? rate * time : queue.length;
    for (std::size_t length = 0; length <= scenario_.observe.lengths; ++length) {
      values_[{length_probability, length, 0, "module"}] +=
          (length < queue.shares.size() ? queue.shares[length] : 0) /
          static_cast<double>(rates_.size());
    }
    if (scenario_.observe.modules) {
      values_[{module_throughput, module}] = served;
      values_[{module_utilization, module}] = served * service.mean();
      values_[{module_queue, module}] = queue.length;
    }
  }

  /// A processor's delay is the mean of its modules' (section 4 of the paper). Its return queue is
  /// one more M/G/1 queue. False if one of those is overloaded.
  bool add_processors() {
    const auto matrix = traffic_matrix(scenario_);
    const Time taking_in = scenario_.processors.return_service.value_or(Time::of(0));
    for (std::size_t processor = 0; processor < scenario_.processors.count; ++processor) {
      double accepted = 0;
      double time = 0;
      for (std::size_t module = 0; const ModuleMeans& means : modules_) {
        const double share = matrix->probability(processor, module++) * means.accepted;
        accepted += share;
        time += share * means.delay;
      }
      const double rate = scenario_.processors.load_of(processor) * accepted;
      if (rate * taking_in.mean() >= full_load) {
        return false;
      }
      const double returning = solve_queue(rate, taking_in, unbounded).length;
      returning_ += returning;
      if (scenario_.observe.processors && rate > 0) {
        values_[{processor_throughput, processor}] = rate;
        values_[{processor_acceptance, processor}] = accepted;
        values_[{processor_delay, processor}] = time / accepted + returning / rate;
      }
    }
    return true;
  }

  void add_totals() {
    const auto processors = static_cast<double>(scenario_.processors.count);
    const double offered = offered_load(scenario_.processors);
    values_[{throughput}] = served_ / processors;
    values_[{acceptance}] = served_ / offered;
    values_[{delay}] = (delay_ + returning_) / served_;
    values_[{waiting}] = (delay_ + returning_ - busy_) / served_;
    values_[{memory_queue}] = length_ / static_cast<double>(rates_.size());
    add_bandwidth(scenario_, busy_, values_);
    if (scenario_.can_lose()) {
      values_[{loss_probability}] = refused_ / offered;
    }
    if (scenario_.has_return_queues()) {
      values_[{return_queue}] = returning_ / processors;
      values_[{waiting}] -= scenario_.processors.return_service->mean();
    }
  }

  const Scenario& scenario_;
  std::optional<Time> retry_;
  std::vector<double> rates_;
  std::map<std::pair<double, const Time*>, QueueMeans> solved_;
  std::vector<ModuleMeans> modules_;
  Measurements values_;

  // Sums over the modules, and the last over the processors.
  double served_ = 0;
  double refused_ = 0;
  double busy_ = 0;
  double length_ = 0;
  double delay_ = 0;
  double returning_ = 0;
};

Fit assess_finite_queue(const Scenario& scenario) {
  const Memories& memories = scenario.memories;
  if (memories.retry && memories.queue != unbounded) {
    return Fit::approximate("ignores the load that returning requests add");
  }
  // Only an unbounded queue with exponential services lets a Poisson stream out.
  const auto is_exponential = [](const Time& time) { return time.kind == Time::Kind::exponential; };
  const bool answers_at_random =
      memories.queue == unbounded && std::ranges::all_of(memories.service, is_exponential);
  return !scenario.has_return_queues() || answers_at_random
             ? Fit::exact()
             : Fit::approximate("takes the answers to be a Poisson stream");
}

}  // namespace

Model finite_queue_model() {
  return {
      .name = "finite-queue",
      .citation = "Makrucki and Mudge 1981",
      .summary = "Each module as an M/G/1/L queue whose refused requests are lost or come back.",
      .accepts = {needs_random_traffic(),
                  needs_words("network.timing", {"asynchronous"}, "asynchronous timing"),
                  needs_topology("crossbar"), needs(&Scenario::load_driven, "Poisson processors"),
                  takes_words("network.switching", {"packet", "circuit"}), takes_any_matrix(),
                  takes_keys({"memories.service", "memories.queue", "memories.retry",
                              "processors.return_service"})},
      .assess = assess_finite_queue,
      .solve = [](const Scenario& scenario) { return FiniteQueues(scenario).solve(); }};
}

}  // namespace crosspoint
