#include "crosspoint/sim/clocked/plain_engine.hpp"

#include <algorithm>

#include "crosspoint/sim/clocked/refusal.hpp"

namespace crosspoint {

PlainEngine::PlainEngine(const Scenario& scenario, std::shared_ptr<const Workload> workload,
                         std::size_t replication)
    : scenario_(scenario),
      wiring_(scenario.processors.count),
      workload_(std::move(workload)),
      traffic_(scenario.run.seed, replication, Purpose::traffic),
      arbitration_(scenario.run.seed, replication, Purpose::arbitration),
      routing_(scenario.run.seed, replication, Purpose::routing),
      switches_(wiring_.stages() * wiring_.switches_per_stage(), Switch(scenario.network)) {
  for (std::size_t port = 0; port < wiring_.ports(); ++port) {
    processors_.emplace_back(RequestSource{workload_.get(), &traffic_, port},
                             scenario.processors.queue, scenario.network.slot_admission());
    modules_.emplace_back(queue(wiring_.stages(), port));
  }
  counts_.occupancy.resize(wiring_.stages() + 1);
}

void PlainEngine::advance(Cycle cycles) {
  for (const Cycle end = now_ + cycles; now_ != end; ++now_) {
    run_cycle();
  }
}

void PlainEngine::run_cycle() {
  note_lengths();
  if (!scenario_.processors.queued()) {
    generate_requests();
  }
  serve_requests();
  // From last to first, so that no packet moves twice and freed slots can ripple upstream.
  for (std::size_t stage = wiring_.stages(); stage > 0; --stage) {
    for (std::size_t index = 0; index < wiring_.switches_per_stage(); ++index) {
      run_switch(stage, index);
    }
  }
  if (scenario_.processors.queued()) {
    take_back_returns();
    generate_requests();
  }
}

void PlainEngine::note_lengths() {
  for (Processor& processor : processors_) {
    processor.begin_cycle();
    counts_.occupancy[0] += processor.length();
  }
  for (std::size_t level = 1; level <= wiring_.stages(); ++level) {
    for (std::size_t line = 0; line < wiring_.ports(); ++line) {
      OutputQueue& buffer = queue(level, line);
      buffer.begin_cycle();
      counts_.occupancy[level] += buffer.length();
    }
  }
}

void PlainEngine::generate_requests() {
  for (Processor& processor : processors_) {
    const Processor::Arrival arrival = processor.generate(now_);
    counts_.generated += arrival == Processor::Arrival::none ? 0 : 1;
    counts_.lost += arrival == Processor::Arrival::lost ? 1 : 0;
  }
}

void PlainEngine::serve_requests() {
  for (MemoryModule& module : modules_) {
    if (const auto packet = module.serve()) {
      ++counts_.delivered;
      counts_.network_delay += now_ - packet->entered;
      delays_.add(now_ - packet->request.birth);
    }
  }
}

void PlainEngine::run_switch(std::size_t stage, std::size_t index) {
  const std::size_t number = switch_number(stage, index);
  const Switch::Bids bids{bid_at(stage, index, 0), bid_at(stage, index, 1)};
  const std::size_t first = Switch::in_conflict(bids) && arbitration_.coin(now_, number) ? 1 : 0;
  const auto granted = switches_[number].admit(bids, first);
  for (const std::size_t input : {0U, 1U}) {
    if (granted[input]) {
      release_head(stage - 1, wiring_.feeder(index, input));
    } else if (bids[input]) {
      refuse_head(stage - 1, wiring_.feeder(index, input), bids[input]->packet);
    }
  }
}

std::optional<Bid> PlainEngine::bid_at(std::size_t stage, std::size_t index, std::size_t input) {
  const std::size_t line = wiring_.feeder(index, input);
  const auto head = stage == 1 ? processors_[line].head(now_) : queue(stage - 1, line).head();
  if (!head) {
    return std::nullopt;
  }
  counts_.attempts += stage == 1 ? 1 : 0;
  if (scenario_.network.routing == Routing::tag) {
    return Bid{*head, wiring_.route(stage, head->request.module)};
  }
  const std::uint32_t word = routing_.draw(now_, switch_number(stage, index))[input];
  return Bid{*head, workload_->upper_chance(stage - 1, line).happens(word) ? 0U : 1U};
}

void PlainEngine::release_head(std::size_t level, std::size_t line) {
  if (level == 0) {
    processors_[line].release_head();
  } else {
    queue(level, line).release_head();
  }
}

void PlainEngine::refuse_head(std::size_t level, std::size_t line, const Packet& head) {
  switch (refusal_at(scenario_, level)) {
    case Refusal::stays:
      break;
    case Refusal::rotates:
      queue(level, line).rotate();
      break;
    case Refusal::returns_to_processor:
      release_head(level, line);
      returns_.push_back(head);
      break;
    case Refusal::is_lost:
      release_head(level, line);
      ++counts_.lost;
      break;
  }
}

void PlainEngine::take_back_returns() {
  for (const Packet& packet : returns_) {
    processors_[packet.processor].take_back(packet.request);
  }
  counts_.requeued += returns_.size();
  returns_.clear();
}

Counts PlainEngine::counts(std::size_t /*index*/) const {
  Counts result = counts_;
  result.cycles = now_;
  for (const Switch& each : switches_) {
    result.in_network += each.output(0).length() + each.output(1).length();
  }
  for (const Processor& processor : processors_) {
    result.queued += processor.length();
    result.longest_queue = std::max<std::uint64_t>(result.longest_queue, processor.length());
  }
  return result;
}

}  // namespace crosspoint
