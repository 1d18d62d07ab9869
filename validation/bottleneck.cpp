#include "validation/bottleneck.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/bounds/components.hpp"
#include "models/machines/machine_load.hpp"
#include "models/prediction.hpp"
#include "scenario/platform/platform.hpp"
#include "scenario/traffic/implied_traffic.hpp"

namespace crosspoint {
namespace {

/// From here on a component is the limit itself, whatever else gets in the way.
constexpr double nearly_always_busy = 0.9;

class Diagnosis {
 public:
  Diagnosis(const Scenario& scenario, const Measurements& values, bool saturated)
      : scenario_(scenario), values_(values), saturated_(saturated) {
    if (scenario.is_machine()) {
      add_banks();
    } else {
      add_network();
    }
    // Of components that are as busy, the first kind is named: a module before the link into it.
    std::ranges::stable_sort(parts_.busiest, std::greater{}, [](const Component& each) {
      return std::round(each.utilization * 1e9);
    });
    for (Component& each : parts_.busiest) {
      const auto measured = each.measure ? find(*each.measure) : std::nullopt;
      each.utilization = measured && each.equals == 0 ? *measured : std::min(each.utilization, 1.0);
    }
  }

  Measurements measures() const {
    Measurements found;
    for (const Component& each : parts_.busiest) {
      found[{.quantity = Quantity::busiest, .label = label_of(each)}] = each.utilization;
    }
    if (!parts_.busiest.empty()) {
      found[{.quantity = Quantity::bottleneck,
             .label = cause().value_or(label_of(parts_.busiest.front()))}] =
          parts_.busiest.front().utilization;
    }
    return found;
  }

  Components take_components() && { return std::move(parts_); }

 private:
  static std::string label_of(const Component& each) {
    return each.equals == 0 ? each.name : fmt::format("{} and {} more", each.name, each.equals);
  }

  std::optional<double> find(const Measure& measure) const {
    const auto found = values_.find(measure);
    return found == values_.end() ? std::nullopt : std::optional(found->second);
  }

  void add_banks() {
    const MachineLoad loads = load_of(scenario_.machine);
    for (std::size_t index = 0; const Bank& bank : scenario_.machine.banks) {
      const BankLoad& load = loads[index];
      const auto busy = find({.quantity = Quantity::bank_utilization, .label = bank.name});
      if (busy && load.is_even()) {
        parts_.busiest.push_back(
            {Component::Kind::module, "bank " + bank.name, *busy, 0, {}, index});
      } else if (busy) {
        const auto most = std::ranges::max_element(load.shares);
        parts_.busiest.push_back(
            {Component::Kind::module,
             fmt::format("component {} of bank {}", most - load.shares.begin(), bank.name),
             *busy * *most * static_cast<double>(bank.count),
             static_cast<std::size_t>(std::ranges::count(load.shares, *most) - 1),
             {},
             index});
      }
      ++index;
    }
  }

  void add_network() {
    const double throughput = *find({Quantity::throughput});
    const std::optional<Scenario> implied = with_implied_traffic(scenario_, values_);
    if (!implied) {
      return;
    }
    parts_ = Components(*implied, Unknown::even, values_);
    if (const PlatformLoad link = busiest_platform_link(*implied); link.utilization > 0) {
      parts_.busiest.push_back({Component::Kind::link, link.name, link.utilization, 0});
    }
    if (scenario_.has_return_queues()) {
      parts_.busiest.push_back(busiest_return_queue(*implied));
    }
    // Requests that have combined load nothing after that.
    parts_.scale_to(throughput * (1 - find({Quantity::combined}).value_or(0)));
    const double wasted = find({Quantity::wasted_share}).value_or(0);
    for (Component& each : parts_.busiest) {
      each.utilization += each.kind == Component::Kind::module ? wasted : 0;
    }
    std::ranges::for_each(parts_.modules, [wasted](double& busy) { busy += wasted; });
    // Counted losses are free of the noise in how many requests a short run was offered, and of the
    // requests that are still on their way. Models may give only the acceptance.
    const double accepted = find({Quantity::acceptance}).value_or(throughput / parts_.carried);
    const double lost = find({Quantity::loss_probability}).value_or(1 - accepted);
    const bool falls_short = scenario_.processors.stalls() || scenario_.has_cut_off_pairs()
                                 ? throughput < (1 - notable_shortfall) * parts_.carried
                                 : scenario_.can_lose() && lost > notable_shortfall;
    is_held_back_ =
        scenario_.load_driven() ? saturated_ || falls_short : scenario_.processors.stalls();
  }

  static Component busiest_return_queue(const Scenario& implied) {
    std::vector<double> rates(implied.processors.count);
    for (std::size_t processor = 0; processor < rates.size(); ++processor) {
      rates[processor] = implied.request_rate(processor);
    }
    const auto first = std::ranges::max_element(rates);
    return {Component::Kind::port,
            fmt::format("the return queue of processor {}", first - rates.begin()),
            *first * implied.processors.return_service->mean(),
            static_cast<std::size_t>(std::ranges::count(rates, *first) - 1)};
  }

  /// Why the system carries no more although nothing is always busy, if it does not.
  std::optional<std::string> cause() const {
    const Component& first = parts_.busiest.front();
    if (!is_held_back_ || first.utilization >= nearly_always_busy) {
      return std::nullopt;
    }
    if (scenario_.processors.multiprogrammed()) {
      const double computing = find({Quantity::processor_utilization}).value_or(0);
      const double changing = find({Quantity::switching_share}).value_or(0);
      if (computing + changing >= nearly_always_busy) {
        return changing > computing ? "changing between tasks" : "the time between requests";
      }
    }
    if (waits_for_signals()) {
      return "waiting for signals";
    }
    if (scenario_.processors.stalls() && hardly_waits()) {
      const bool computes =
          !scenario_.load_driven() && find({Quantity::processor_utilization}).value_or(0) > 0.5;
      return computes ? "the time between requests" : "too few outstanding requests";
    }
    return first.kind == Component::Kind::credit_loop ? std::nullopt : std::optional(contention());
  }

  /// Whether the processors spend most of their time on that.
  bool waits_for_signals() const {
    const Programs& programs = scenario_.processors.programs;
    if (programs.signals.empty()) {
      return false;
    }
    double waiting = 0;
    for (const std::size_t program : programs.assignment(scenario_.processors.count)) {
      for (std::size_t index = 0; const ProgramState& state : programs.all[program].states) {
        const Measure share{Quantity::state_share, 0, 0, programs.label(program, index++)};
        waiting += state.kind == ProgramState::Kind::wait ? find(share).value_or(0) : 0;
      }
    }
    return waiting > static_cast<double>(scenario_.processors.count) / 2;
  }

  /// Whether an empty system would take most of the delay too.
  bool hardly_waits() const {
    const auto waiting = find({Quantity::waiting});
    const auto delay = find({Quantity::delay});
    constexpr double little = 1.0 / 3;
    return waiting && delay ? *waiting < little * *delay
                            : parts_.busiest.front().utilization < little;
  }

  std::string contention() const {
    const Network& network = scenario_.network;
    if (network.asynchronous_circuits()) {
      return "conflicts between requests";
    }
    if (!network.clocked()) {
      return scenario_.processors.stalls() ? "too few outstanding requests" : "full queues";
    }
    const bool has_inner_queues =
        network.has_wires() ? network.levels.has_registers() : scenario_.census().most_hops > 1;
    const bool waits_alone = scenario_.processors.most_outstanding() == 1 &&
                             network.input_buffered() && !has_inner_queues;
    if (!network.buffered() || (waits_alone && !network.wormhole())) {
      return "conflicts between requests";
    }
    if (network.wormhole()) {
      return "the routers' pipeline and head-of-line blocking";
    }
    if (network.has_parallel_queues()) {
      return network.slots() == unbounded ? "the matching of inputs to outputs"
                                          : "full buffers and the matching of inputs to outputs";
    }
    if (network.slots() == unbounded && !network.input_buffered()) {
      return "too few outstanding requests";
    }
    // Only several stages of output queues have a head that others wait behind.
    const bool has_heads = network.input_buffered() || scenario_.processors.retains() ||
                           scenario_.census().most_hops > 1;
    return network.switch_kind->refusal == Refusal::stays && has_heads ? "head-of-line blocking"
                                                                       : "full buffers";
  }

  const Scenario& scenario_;
  const Measurements& values_;
  bool saturated_;
  bool is_held_back_ = false;  ///< Whether the processors would issue more if they could.
  Components parts_;
};

bool has_throughput(const Measurements& values) {
  const auto throughput = values.find({Quantity::throughput});
  return throughput != values.end() && throughput->second > 0;
}

}  // namespace

Measurements name_bottleneck(const Scenario& scenario, const Measurements& values, bool saturated) {
  return has_throughput(values) ? Diagnosis(scenario, values, saturated).measures()
                                : Measurements{};
}

Components busy_components(const Scenario& scenario, const Measurements& values) {
  return has_throughput(values) ? Diagnosis(scenario, values, false).take_components()
                                : Components();
}

double throughput_under(double bound, const Scenario& scenario) {
  const Processors& processors = scenario.processors;
  return scenario.load_driven() && !processors.stalls()
             ? std::min(bound, offered_load(processors) / static_cast<double>(processors.count))
             : bound;
}

void add_bottleneck(const Scenario& scenario, Outcome& outcome) {
  Measurements values;
  for (const auto& [measure, found] : outcome.estimates) {
    if (found) {
      values[measure] = found->value;
    }
  }
  const Measure throughput{Quantity::throughput};
  for (const auto& [measure, busy] :
       name_bottleneck(scenario, values, outcome.status == Outcome::Status::saturated)) {
    Estimate scaled = *outcome.find(throughput);
    const double factor = busy / scaled.value;
    scaled.value = busy;
    scaled.half_width =
        scaled.half_width ? std::optional(*scaled.half_width * factor) : std::nullopt;
    outcome.estimates[measure] = scaled;
    for (Measurements& replication : outcome.replications) {
      replication[measure] = replication.at(throughput) * factor;
    }
  }
}

}  // namespace crosspoint
