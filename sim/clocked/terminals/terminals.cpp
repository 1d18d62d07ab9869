#include "sim/clocked/terminals/terminals.hpp"

#include <algorithm>

#include "sim/workload/program_runner.hpp"
#include "support/for_each_where.hpp"

namespace crosspoint {
namespace {

using enum Event::Kind;

std::uint64_t request_id(const Packet& packet) {
  return std::uint64_t{packet.request.birth} << 32U | packet.processor;
}

}  // namespace

Terminals::Terminals(const Workload& workload, std::size_t replication)
    : workload_(&workload),
      replication_(replication),
      traffic_(stream(Purpose::traffic)),
      pacing_(stream(Purpose::pacing)),
      messages_(stream(Purpose::message)),
      service_(stream(Purpose::service)),
      paths_(workload, replication),
      priorities_(workload.priorities()),
      requests_are_alike_(scenario().traffic.classes.size() == 1 &&
                          !scenario().traffic.has_messages()),
      last_cycle_(scenario().network.counts_last_cycle() ? 1 : 0),
      holds_modules_(scenario().processors.programs.hold_modules()),
      held_places_(workload.held_places(replication)),
      completed_(scenario().processors.count) {
  if (scenario().runs_tasks()) {
    programs_ = std::make_unique<ProgramRunner>(scenario(), pacing_);
  }
  if (scenario().traffic.streamed()) {
    streams_.emplace(scenario(), replication);
  }
  issuer_ = make_issuer({workload_, &traffic_, &pacing_, programs_.get()});
  processors_.reserve(scenario().processors.count);
  for (std::size_t index = 0; index < scenario().processors.count; ++index) {
    processors_.emplace_back(RequestSource{workload_, &traffic_, index});
  }
  const Memories& memories = scenario().memories;
  const std::size_t places = scenario().network.packet_switches() ? memories.queue : unbounded;
  modules_.reserve(scenario().module_count());
  for (std::uint32_t index = 0; index < scenario().module_count(); ++index) {
    modules_.emplace_back(index, memories.service_of(index), service_, places);
  }
  for (const HeldPlace& place : held_places_) {
    processors_[place.processor].hold_place();
  }
}

Terminals::~Terminals() = default;

void Terminals::report_to_observers(Event::Kind kind, const Packet& packet, std::size_t stage,
                                    std::size_t line, bool entering, Cycle duration) const {
  const Event event{kind, now_, packet, {stage, line, entering}, duration};
  for (Observer* observer : observers_) {
    observer->on_event(event);
  }
}

void Terminals::tick() {
  for (; !held_places_.empty() && held_places_.back().until <= now_; held_places_.pop_back()) {
    processors_[held_places_.back().processor].settle();
  }
  ++now_;
}

Cycle Terminals::skip_idle_cycles(Cycle most) {
  const Cycle cycles = issuer_->skip_idle_cycles(most);
  counts_.computing += cycles * processors_.size();
  now_ += cycles;
  return cycles;
}

void Terminals::begin_cycle() {
  std::ranges::for_each(processors_, &Processor::begin_cycle);
  if (programs_) {
    programs_->begin_cycle(now_);
  }
}

void Terminals::generate() {
  issues_.clear();
  counts_.computing += issuer_->step(now_, processors_, issues_);
  counts_.requests += issues_.size();
  if (programs_) {
    for (const Issuer::Issue& issue : issues_) {
      processors_[issue.processor].remember({now_, issue.service, issue.task});
    }
  }
  if (!requests_are_alike_ || streams_ || is_watched() || !workload_->reach().is_whole()) {
    std::ranges::for_each(issues_, [this](Issuer::Issue issue) { admit(issue); });
    return;
  }
  // What is left of admit() for the usual request takes half the time.
  std::size_t refused = 0;
  for (const Issuer::Issue& issue : issues_) {
    const Request request = Request::to(issue.module, now_, issue.is_recorded_write);
    refused += processors_[issue.processor].admit(request, 0, 1) ? 0 : 1;
  }
  counts_.generated += issues_.size();
  counts_.lost_requests += refused;
  counts_.lost += refused;
}

std::size_t Terminals::draw_for_request(const Time& time, std::size_t place) const {
  const bool certain = time.kind != Time::Kind::geometric && time.values.size() == 1;
  return static_cast<std::size_t>(time.draw(certain ? 0 : messages_.uniform(now_, place)));
}

void Terminals::admit(Issuer::Issue issue) {
  const std::uint32_t processor = issue.processor;
  const Request request = Request::to(streams_ ? streams_->next(processor) : issue.module, now_,
                                      issue.is_recorded_write);
  std::uint8_t priority = 0;
  std::size_t packets = 1;
  if (!requests_are_alike_) {
    const std::size_t place = std::size_t{2} * processor;
    priority = static_cast<std::uint8_t>(draw_for_request(priorities_, place));
    packets = draw_for_request(scenario().traffic.packets, place + 1);
  }
  const auto first_packet = [&] {
    return Packet{.request = request, .processor = processor, .priority = priority};
  };
  counts_.generated += packets;
  if (is_watched()) {
    report(generated, first_packet());
  }
  if (workload_->reach().is_cut_off(processor, request.module) ||
      !processors_[processor].admit(request, priority, packets)) {
    ++counts_.lost_requests;
    counts_.lost += packets;
    report(lost, first_packet());
    answer_task(first_packet(), 0);
  } else if (packets > 1) {
    open_packets_[request_id(first_packet())] = packets;
  }
}

Cycle Terminals::time_until_needed(const Packet& packet) const {
  if (!holds_modules_) {
    return 0;
  }
  const auto task = processors_[packet.processor].reference(packet.request.birth).task;
  return static_cast<Cycle>(programs_->time_until_needed(task, now_));
}

void Terminals::hold_modules() {
  for (MemoryModule& module : modules_) {
    if (module.length() > 0) {
      module.prolong(now_, [this](const Packet& packet) {
        const auto task = processors_[packet.processor].reference(packet.request.birth).task;
        return static_cast<Cycle>(programs_->begin_service(task, now_));
      });
    }
  }
}

void Terminals::serve() {
  if (holds_modules_) {
    hold_modules();
  }
  const auto latency = static_cast<Cycle>(scenario().memories.latency);
  const auto has_work = [this](std::size_t index) { return modules_[index].length() > 0; };
  for_each_where(modules_.size(), has_work, [&](std::uint32_t index) {
    MemoryModule& module = modules_[index];
    ++counts_.busy_modules;
    counts_.at_modules += module.length();
    Packet* packet = module.serve(now_);
    if (packet == nullptr) {
      return;
    }
    report(served, *packet);
    if (latency == 0) {
      answer(*packet);
    } else {
      packet->ready = now_ + latency;
      pipelines_.push(packet);
    }
  });
  while (!pipelines_.empty() && pipelines_.front()->ready == now_) {
    answer(*pipelines_.pop());
  }
}

void Terminals::answer(Packet& packet) {
  if (!scenario().network.replied()) {
    complete(packet);
    return;
  }
  turn_round(packet);
  packet.ready = now_ + 1;
  modules_[packet.request.module].add_reply(packet, now_);
}

/// A reply arrives as its cycle begins, and any other answer as its cycle ends.
void Terminals::answer_task(const Packet& packet, Cycle waited) {
  if (programs_) {
    Processor& processor = processors_[packet.processor];
    programs_->answer(processor.reference(packet.request.birth).task,
                      packet.is_reply ? now_ : now_ + 1, waited);
    processor.forget(packet.request.birth);
  }
}

void Terminals::turn_round(Packet& packet) const {
  packet.is_reply = true;
  packet.flits = paths_.flits(packet, Direction::replies);
}

bool Terminals::is_one_of_several(const Packet& packet) const {
  return open_packets_.contains(request_id(packet));
}

bool Terminals::leaves_others_open(const Packet& packet) {
  const auto open = open_packets_.find(request_id(packet));
  if (open == open_packets_.end()) {
    return false;
  }
  const bool others = --open->second > 0;
  if (!others) {
    open_packets_.erase(open);
  }
  return others;
}

inline bool Terminals::close(const Packet& packet) {
  if (!requests_are_alike_ && leaves_others_open(packet)) {
    return false;
  }
  processors_[packet.processor].settle();
  return true;
}

void Terminals::complete(Packet& packet) {
  const Cycle end = now_ + last_cycle_;
  ++counts_.delivered;
  counts_.network_delay += end - packet.entered;
  counts_.service += packet.service;
  const auto [transit, hops] = paths_.length_of(packet);
  counts_.hops += hops;
  counts_.transit += transit;
  const Cycle delay = close(packet) ? end - packet.request.birth : 0;
  if (delay > 0) {
    delays_.add(delay);
    ++completed_[packet.processor];
    answer_task(packet, delay - packet.service - transit);
  }
  report(delivered, packet, {}, delay);
  if (packet.merged != 0) [[unlikely]] {
    complete_merged(packet);
  }
  pool_.remove(packet);
}

/// Where replies travel, these have all split off on the way.
void Terminals::complete_merged(const Packet& carrier) {
  for (Packet* waiter : wait_buffers_.close(carrier)) {
    complete(*waiter);
  }
}

void Terminals::lose(Packet& packet) {
  ++counts_.lost;
  if (close(packet)) {
    ++counts_.lost_requests;
    answer_task(packet, 0);
  }
  report(lost, packet);
  pool_.remove(packet);
}

void Terminals::return_to_sender(Packet& packet) {
  report(returned, packet);
  if (packet.is_reply) {
    modules_[packet.request.module].add_reply(packet, now_);
  } else {
    processors_[packet.processor].take_back(packet);
    ++counts_.requeued;
    pool_.remove(packet);
  }
}

void Terminals::drop_leftovers() {
  if (scenario().processors.retains()) {
    return;
  }
  for (Processor& processor : processors_) {
    while (processor.length() > 0) {
      lose(pool_.add(processor.head(now_)));
      processor.release_head();
    }
  }
}

}  // namespace crosspoint
