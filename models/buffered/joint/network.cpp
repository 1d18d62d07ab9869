#include "models/buffered/joint/network.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/distributions.hpp"
#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint::joint {
namespace {

constexpr double negligible = 1e-200;

/// A conditional probability, or `otherwise` if its condition never holds.
double ratio(double part, double whole, double otherwise) {
  return whole > negligible ? std::min(part / whole, 1.0) : otherwise;
}

}  // namespace

std::array<double, 2> states_per_switch(const Scenario& scenario) {
  const Source source(scenario);
  const auto states = [&](std::size_t slots, Refused refused) {
    return std::pow(static_cast<double>(InputQueue::states_of(slots, refused)) *
                        static_cast<double>(scenario.network.buffer + 1),
                    2);
  };
  return {states(source.slots(), source.refused()),
          states(scenario.network.buffer, refused_inside(scenario))};
}

SwitchNetwork::SwitchNetwork(const Scenario& scenario)
    : scenario_(&scenario),
      graph_(scenario),
      source_(scenario),
      processor_(source_.slots(), source_.refused()),
      buffer_(scenario.network.buffer, refused_inside(scenario)),
      queues_(graph_.classes().size(),
              {.departures = std::vector<double>(scenario.network.buffer + 1, 1)}) {
  for (std::size_t queue = 0; class_of(queue).level < graph_.stages(); ++queue) {
    queues_[queue].upper_share = class_of(queue).targets[0].share;
    if (class_of(queue).rival >= queue) {
      add_switch(queue);
    }
  }
}

void SwitchNetwork::add_switch(std::size_t queue) {
  throw_if_cancelled();
  const QueueClass& upper = class_of(queue);
  const bool mirrored = is_rival_mirrored(graph_.classes(), queue);
  queues_[upper.rival].downstream = {switches_.size(), 1};
  queues_[queue].downstream = {switches_.size(), 0};
  for (const std::size_t output : {1U, 0U}) {
    queues_[upper.targets[output].queue].upstream = {switches_.size(), output};
  }
  const Network& network = scenario_->network;
  switches_.push_back({queue,
                       mirrored,
                       {upper.level == 0 ? processor_ : buffer_, network.buffer,
                        network.admission == Admission::same_cycle}});
}

const InputView& SwitchNetwork::front_of(std::size_t queue) const {
  const auto [chain, side] = queues_[queue].downstream;
  return switches_[chain].chain.input(side);
}

const OutputView& SwitchNetwork::back_of(std::size_t queue) const {
  const auto [chain, side] = queues_[queue].upstream;
  return switches_[chain].chain.output(side);
}

Source::Queue SwitchNetwork::source_queue(std::size_t queue) const {
  return {class_of(queue).load, queues_[queue].returns, &front_of(queue)};
}

void SwitchNetwork::describe(std::size_t queue, ArrivalProcess& process) const {
  process.upper_share = queues_[queue].upper_share;
  if (class_of(queue).level == 0) {
    source_.describe(source_queue(queue), process);
    return;
  }
  const OutputView& back = back_of(queue);
  const bool same_cycle = scenario_->network.admission == Admission::same_cycle;
  process.backlog = 0;
  process.arrivals.assign(buffer_.slots() + 1, {});
  std::array<double, 3> usual{};
  for (const auto& bids : back.bids) {
    std::ranges::transform(usual, bids, usual.begin(), std::plus{});
  }
  for (std::size_t length = 0; length <= buffer_.slots(); ++length) {
    for (const std::size_t left : {0U, 1U}) {
      const std::size_t room = buffer_.slots() - length + (same_cycle ? left : 0);
      for (std::size_t bids = 0; bids < 3; ++bids) {
        // At a length that the chain upstream never sees, the usual bids keep this chain moving.
        process.arrivals[length][left][std::min(bids, room)] +=
            ratio(back.bids[length][bids], back.probability[length], usual[bids]);
      }
    }
  }
}

double SwitchNetwork::step(Switch& each) {
  thread_local ArrivalProcess process;
  thread_local std::array<InputMoves, 2> moves;
  const QueueClass& upper = class_of(each.queue);
  const InputQueue& input = upper.level == 0 ? processor_ : buffer_;
  describe(each.queue, process);
  input.list_moves(process, moves[0]);
  describe(upper.rival, process);
  process.upper_share = each.mirrored_rival ? 1 - process.upper_share : process.upper_share;
  input.list_moves(process, moves[1]);

  const std::array before{each.chain.input(0).probability, each.chain.input(1).probability,
                          each.chain.output(0).probability, each.chain.output(1).probability};
  each.chain.step(moves, {&queues_[upper.targets[0].queue].departures,
                          &queues_[upper.targets[1].queue].departures});
  double change = 0;
  for (std::size_t view = 0; view < before.size(); ++view) {
    const auto& after =
        view < 2 ? each.chain.input(view).probability : each.chain.output(view - 2).probability;
    for (std::size_t length = 0; length < after.size(); ++length) {
      change = std::max(change, std::abs(after[length] - before[view][length]));
    }
  }
  // A head that leaves even when it is refused keeps D = 1, and a processor has no chain upstream.
  if (upper.level > 0 && !input.leaves(false)) {
    for (const std::size_t queue : {each.queue, upper.rival}) {
      const InputView& front = front_of(queue);
      for (std::size_t length = 1; length <= input.slots(); ++length) {
        queues_[queue].departures[length] =
            ratio(front.granted[length], front.probability[length], 1);
      }
    }
  }
  return change;
}

double SwitchNetwork::step() {
  double change = 0;
  for (Switch& each : switches_) {
    throw_if_cancelled();
    change = std::max(change, step(each));
  }
  follow_streams();
  return change;
}

void SwitchNetwork::follow_streams() {
  const bool queued = scenario_->processors.queued();
  const bool turns_back = buffer_.leaves(false);
  std::vector<StreamGraph::Throttling> throttling(queues_.size());
  for (std::size_t queue = 0; class_of(queue).level < graph_.stages(); ++queue) {
    const InputView& front = front_of(queue);
    const auto [chain, side] = queues_[queue].downstream;
    const std::size_t mirror = side == 1 && switches_[chain].mirrored_rival ? 1 : 0;
    const bool at_source = class_of(queue).level == 0;
    if (turns_back || (at_source && !queued)) {
      for (const std::size_t output : {0U, 1U}) {
        throttling[queue].refusal[output ^ mirror] =
            ratio(front.refusals[output], front.bids[output], 0);
      }
    }
    if (at_source && queued) {
      throttling[queue].admitted = std::max(
          ratio(sum_of(front.granted) - queues_[queue].returns, class_of(queue).load, 1), 1e-9);
    }
  }
  traffic_ = graph_.traffic(throttling, turns_back && queued);
  for (std::size_t queue = 0; class_of(queue).level < graph_.stages(); ++queue) {
    const StreamGraph::Traffic& traffic = traffic_[queue];
    queues_[queue].upper_share = ratio(traffic.bids[0], sum_of(traffic.bids), 0.5);
    if (class_of(queue).level == 0 && turns_back && queued) {
      const PerOutput& refusal = throttling[queue].refusal;
      const double entering =
          traffic.bids[0] * (1 - refusal[0]) + traffic.bids[1] * (1 - refusal[1]);
      queues_[queue].returns =
          sum_of(front_of(queue).granted) * (1 - ratio(sum_of(traffic.delivered), entering, 1));
    }
  }
  throttling_ = std::move(throttling);
}

std::vector<double> SwitchNetwork::state() {
  std::vector<double> all;
  for (Switch& each : switches_) {
    throw_if_cancelled();
    all.insert(all.end(), each.chain.distribution().begin(), each.chain.distribution().end());
  }
  return all;
}

void SwitchNetwork::restore(const std::vector<double>& state) {
  auto next = state.begin();
  for (Switch& each : switches_) {
    const std::span<double> distribution = each.chain.distribution();
    for (double& probability : distribution) {
      // A state that is wiped out would leave its neighbours nothing to condition on.
      probability = std::max(*next++, probability / 10);
      probability = probability < negligible ? 0 : probability;
    }
    const double total = sum_of(distribution);
    std::ranges::transform(distribution, distribution.begin(),
                           [total](double each_state) { return each_state / total; });
  }
}

double SwitchNetwork::length_of(std::size_t queue) const {
  return class_of(queue).level == 0 ? source_.mean_length(source_queue(queue))
                                    : mean_count(back_of(queue).probability);
}

double SwitchNetwork::flow_of(std::size_t queue) const {
  if (class_of(queue).level == 0) {
    return sum_of(traffic_[queue].delivered);
  }
  const bool heads_always_leave = class_of(queue).level == graph_.stages() || buffer_.leaves(false);
  return heads_always_leave ? 1 - back_of(queue).probability[0] : sum_of(front_of(queue).granted);
}

Measurements SwitchNetwork::details() const {
  std::vector<double> stays;
  for (std::size_t queue = 0; queue < queues_.size(); ++queue) {
    stays.push_back(flow_of(queue) > negligible ? length_of(queue) / flow_of(queue) : 0);
  }
  const std::vector<double> in_network = graph_.path_sums(throttling_, stays);
  Measurements values;
  for (std::size_t queue = 0; queue < queues_.size(); ++queue) {
    // A packet that is turned back passes some queues several times, which the sums do not count.
    const auto delay =
        buffer_.leaves(false) ? std::nullopt : std::optional(stays[queue] + in_network[queue]);
    add_members(*scenario_, class_of(queue), {flow_of(queue), length_of(queue), delay}, values);
  }
  return values;
}

NetworkTotals SwitchNetwork::totals() const {
  NetworkTotals result(graph_.stages());
  for (std::size_t queue = 0; queue < queues_.size(); ++queue) {
    const QueueClass& each = class_of(queue);
    const double length = length_of(queue);
    result.occupancy[each.level] += each.members * length;
    if (each.level == graph_.stages()) {
      result.delivered += each.members * (1 - back_of(queue).probability[0]);
    } else if (each.level > 0) {
      result.doomed_in_network +=
          each.members * length *
          (1 - ratio(sum_of(traffic_[queue].delivered), sum_of(traffic_[queue].bids), 1));
    }
  }
  result.details = details();
  result.doomed = scenario_->processors.queued() ? 0 : result.doomed_in_network;
  return result;
}

}  // namespace crosspoint::joint
