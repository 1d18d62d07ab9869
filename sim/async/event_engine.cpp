#include "sim/async/event_engine.hpp"

namespace crosspoint {

EventEngine::EventEngine(std::shared_ptr<const Workload> workload, std::size_t replication)
    : AsyncEngine(workload->scenario()),
      workload_(std::move(workload)),
      scenario_(&workload_->scenario()),
      replication_(replication),
      most_unanswered_(scenario_->processors.most_outstanding()),
      holds_modules_(scenario_->processors.programs.hold_modules()),
      transfer_(scenario_->network.transfer_time()),
      calendar_(empty_calendar(*scenario_, replication)),
      traffic_({scenario_->run.seed, replication, Purpose::traffic}),
      durations_({scenario_->run.seed, replication, Purpose::service}),
      lengths_(*scenario_, replication),
      processors_(scenario_->processors.count),
      modules_(scenario_->module_count()),
      recorder_(*scenario_) {
  if (scenario_->runs_tasks()) {
    programs_.emplace(*scenario_, RandomStream(scenario_->run.seed, replication, Purpose::pacing));
  }
  if (scenario_->traffic.streamed()) {
    streams_.emplace(*scenario_, replication);
  }
  if (scenario_->network.on_buses()) {
    interconnect_ = make_bus_system(*this);
  } else if (scenario_->network.asynchronous_links()) {
    interconnect_ = make_link_network(*this);
  } else if (scenario_->network.asynchronous_circuits()) {
    interconnect_ = make_held_paths(*this);
  }
  for (std::uint32_t processor = 0; processor < processors_.size(); ++processor) {
    programs_ ? calendar_.schedule(0, Calendar::Kind::issue, processor)
              : pause(processor, first_share());
  }
}

void EventEngine::handle(Calendar::Entry event) {
  if (event.kind == Calendar::Kind::service_end) {
    end_service(event.subject);
  } else if (event.kind == Calendar::Kind::transfer_end) {
    interconnect_->on_event(event.subject);
  } else if (event.kind == Calendar::Kind::latency_end) {
    answer(event.subject);
  } else if (event.kind == Calendar::Kind::return_end) {
    end_return(event.subject);
  } else {
    --modules_[jobs_[event.subject].module].returning;
    arrive(event.subject);
  }
}

void EventEngine::run_processors(double time) {
  calendar_.run_until(time, [this](Calendar::Entry event) {
    event.kind == Calendar::Kind::issue ? end_pause(event.subject) : handle(event);
  });
}

void EventEngine::run_tasks(double time) {
  calendar_.run_until(time, [this](Calendar::Entry event) {
    std::optional<std::uint32_t> processor = event.subject;
    if (event.kind != Calendar::Kind::issue) {
      handle(event);
      processor = call_processors();
    }
    for (; processor; processor = call_processors()) {
      run_program(*processor);
    }
  });
}

void EventEngine::run_until(double time) {
  programs_ ? run_tasks(time) : run_processors(time);
  recorder_.times.elapsed = time;
  recorder_.times.computing = computing_.area(time);
  recorder_.times.returning = returning_.area(time);
  // Requests that wait inside the interconnect count as the queue of their processor.
  std::size_t longest = std::ranges::max(processors_, {}, &Processor::unanswered).unanswered;
  for (std::uint32_t module = 0; module < modules_.size(); ++module) {
    record_queue(module);
    longest = std::max(longest, modules_[module].queue.size() + modules_[module].returning);
  }
  recorder_.note_backlog(in_system_.level(), in_system_.area(time), static_cast<double>(longest));
  if (programs_) {
    programs_->check_progress();
    recorder_.programs = programs_->totals(time);
    // The first state of a thinking task is the one that computes.
    recorder_.times.computing = recorder_.programs.time_in_state.front();
  }
  if (interconnect_) {
    interconnect_->update(recorder_);
  }
}

/// How much of its first think time a processor has left. Starting part-way keeps those with a
/// regular time from running in step; an exponential one looks the same from any moment.
double EventEngine::first_share() {
  const auto& think = scenario_->processors.think;
  return think && think->kind != Time::Kind::exponential ? traffic_.uniform() : 1;
}

/// Lets a processor that is not stalled go on towards its next request.
void EventEngine::pause(std::uint32_t processor, double share) {
  Processor& state = processors_[processor];
  const Processors& all = scenario_->processors;
  if (state.pausing || state.unanswered >= most_unanswered_) {
    return;
  }
  state.pausing = true;
  computing_.add(1, calendar_.now());
  if (all.think) {
    calendar_.schedule(share * traffic_.draw(*all.think), Calendar::Kind::issue, processor);
  } else if (const double load = all.load_of(processor); load > 0) {
    calendar_.schedule(traffic_.exponential() / load, Calendar::Kind::issue, processor);
  }
}

void EventEngine::end_pause(std::uint32_t processor) {
  processors_[processor].pausing = false;
  computing_.add(-1, calendar_.now());
  const std::uint32_t module = draw_module(processor);
  issue(processor, module, traffic_.draw(scenario_->memories.service_of(module)));
  pause(processor);
}

std::uint32_t EventEngine::draw_module(std::uint32_t processor) {
  return streams_ ? streams_->next(processor) : workload_->module_for(processor, traffic_.word());
}

void EventEngine::run_program(std::uint32_t processor) {
  ProgramRunner::Action action = programs_->next(processor, calendar_.now());
  for (; action.is_request(); action = programs_->next(processor, calendar_.now())) {
    const std::uint32_t module =
        action.module != ProgramRunner::Action::any_module ? action.module : draw_module(processor);
    const double service = scenario_->programmed()
                               ? programs_->service_of(action, module)
                               : traffic_.draw(scenario_->memories.service_of(module));
    issue(processor, module, service, action.task);
  }
  if (action.kind != ProgramRunner::Action::Kind::idle) {
    calendar_.schedule(action.time, Calendar::Kind::issue, processor);
  }
}

/// Lets the idle processors that have got work go on. If just one has, and nothing else happens at
/// this instant, it is returned and spared the calendar.
std::optional<std::uint32_t> EventEngine::call_processors() {
  Fifo<std::uint32_t>& called = programs_->called();
  if (called.size() == 1 && calendar_.take_next_turn()) {
    return called.pop();
  }
  while (!called.empty()) {
    calendar_.schedule(0, Calendar::Kind::issue, called.pop());
  }
  return std::nullopt;
}

void EventEngine::issue(std::uint32_t processor, std::uint32_t module, double service,
                        ProgramRunner::TaskId task) {
  if (free_jobs_.empty()) {
    free_jobs_.push_back(static_cast<JobId>(jobs_.size()));
    jobs_.emplace_back();
  }
  const JobId id = free_jobs_.back();
  free_jobs_.pop_back();
  jobs_[id] = {.birth = calendar_.now(),
               .service = service,
               .unloaded = service,
               .processor = processor,
               .module = module,
               .number = processors_[processor].issued++,
               .task = task};
  ++processors_[processor].unanswered;
  recorder_.issue(processor);
  in_system_.add(1, calendar_.now());
  if (workload_->reach().is_cut_off(processor, module)) {
    lose(id);
  } else if (interconnect_) {
    interconnect_->send(id);
  } else {
    arrive(id);
  }
}

std::uint16_t EventEngine::flits_of(const Job& job) const {
  return lengths_.flits(job.processor, job.number,
                        job.is_reply ? Direction::replies : Direction::requests);
}

double EventEngine::transfer_time(JobId id) {
  const double time = durations_.draw(transfer_) * flits_of(jobs_[id]);
  jobs_[id].unloaded += time;
  return time;
}

void EventEngine::deliver(JobId id) {
  recorder_.deliver(flits_of(jobs_[id]));
  if (jobs_[id].is_reply) {
    complete(id);
  } else {
    arrive(id);
  }
}

void EventEngine::arrive(JobId id) {
  const Job& arriving = jobs_[id];
  const Memories& memories = scenario_->memories;
  Module& module = modules_[arriving.module];
  if (module.queue.size() <= memories.queue) {
    record_queue(arriving.module);
    module.queue.push(id);
    if (module.queue.size() == 1) {
      begin_service(id);
    }
  } else if (memories.retry) {
    recorder_.refuse(/*lost=*/false);
    ++module.returning;
    calendar_.schedule(durations_.draw(*memories.retry), Calendar::Kind::retry, id);
  } else {
    lose(id);
  }
}

void EventEngine::begin_service(JobId id) {
  Job& job = jobs_[id];
  const double held = holds_modules_ ? programs_->begin_service(job.task, calendar_.now()) : 0;
  job.unloaded += held;
  calendar_.schedule(held + job.service, Calendar::Kind::service_end, job.module);
}

void EventEngine::end_service(std::uint32_t module) {
  Fifo<JobId>& queue = modules_[module].queue;
  record_queue(module);
  const JobId served = queue.pop();
  ++recorder_.modules[module].served;
  if (!queue.empty()) {
    begin_service(queue.front());
  }
  if (interconnect_) {
    interconnect_->release(served);
  }
  if (const double latency = scenario_->memories.latency; latency > 0) {
    jobs_[served].unloaded += latency;
    calendar_.schedule(latency, Calendar::Kind::latency_end, served);
  } else {
    answer(served);
  }
}

void EventEngine::answer(JobId id) {
  if (interconnect_) {
    interconnect_->answer(id);
  } else {
    complete(id);
  }
}

/// Brings the module's integrals up to now, before its queue changes.
void EventEngine::record_queue(std::uint32_t module) {
  const double elapsed = calendar_.now() - std::exchange(modules_[module].since, calendar_.now());
  const auto length = static_cast<double>(modules_[module].queue.size());
  recorder_.modules[module].occupancy += length * elapsed;
  recorder_.modules[module].busy += std::min(length, 1.0) * elapsed;
  if (modules_[module].queue.size() < recorder_.time_with_length.size()) {
    recorder_.time_with_length[modules_[module].queue.size()] += elapsed;
  }
}

void EventEngine::complete(JobId id) {
  scenario_->processors.return_service ? queue_answer(id) : finish(id);
}

void EventEngine::queue_answer(JobId id) {
  Fifo<JobId>& queue = processors_[jobs_[id].processor].returned;
  queue.push(id);
  returning_.add(1, calendar_.now());
  if (queue.size() == 1) {
    begin_return(jobs_[id].processor);
  }
}

void EventEngine::begin_return(std::uint32_t processor) {
  const double time = durations_.draw(*scenario_->processors.return_service);
  jobs_[processors_[processor].returned.front()].unloaded += time;
  calendar_.schedule(time, Calendar::Kind::return_end, processor);
}

void EventEngine::end_return(std::uint32_t processor) {
  Fifo<JobId>& queue = processors_[processor].returned;
  const JobId id = queue.pop();
  returning_.add(-1, calendar_.now());
  if (!queue.empty()) {
    begin_return(processor);
  }
  finish(id);
}

void EventEngine::finish(JobId id) {
  const Job& done = jobs_[id];
  const double delay = calendar_.now() - done.birth;
  recorder_.complete(done.processor, delay, done.unloaded);
  recorder_.add_hops(done.hops);
  retire(id, delay - done.unloaded);
}

void EventEngine::lose(JobId id) {
  recorder_.refuse(/*lost=*/true);
  retire(id, 0);
}

void EventEngine::retire(JobId id, double waited) {
  const std::uint32_t processor = jobs_[id].processor;
  free_jobs_.push_back(id);
  in_system_.add(-1, calendar_.now());
  --processors_[processor].unanswered;
  if (programs_) {
    programs_->answer(jobs_[id].task, calendar_.now(), waited);
  } else {
    pause(processor);
  }
}

}  // namespace crosspoint
