#include "sim/simgrid/helper/memory_system.hpp"

#include <simgrid/s4u.hpp>

namespace crosspoint::actors {

namespace s4u = simgrid::s4u;

double Presence::time() const {
  return balance_ + count_ * s4u::Engine::get_clock();
}

void Presence::enter() {
  ++count_;
  balance_ -= s4u::Engine::get_clock();
}

void Presence::leave() {
  --count_;
  balance_ += s4u::Engine::get_clock();
}

MemorySystem::MemorySystem(const Scenario& scenario, s4u::Engine& engine, Dice& dice,
                           Ledger& ledger)
    : scenario_(&scenario),
      dice_(&dice),
      ledger_(&ledger),
      flows_(scenario, engine),
      modules_(scenario.module_count()),
      unanswered_(scenario.processors.count) {
  const Network& network = scenario.network;
  if (network.on_buses()) {
    buses_.emplace(network, unanswered_.size() + (network.replied() ? modules_.size() : 0));
  } else if (network.asynchronous_links()) {
    outputs_.resize(unanswered_.size() + modules_.size());
    std::ranges::generate(outputs_, [] { return s4u::Semaphore::create(1); });
  }
}

double MemorySystem::access(std::size_t processor, std::size_t module, double service) {
  const double birth = s4u::Engine::get_clock();
  ++ledger_->generated;
  ++ledger_->processor_generated[processor];
  ++unanswered_[processor];
  in_system_.enter();
  double unloaded = service + move(processor, module, false);
  if (gain_entry(modules_[module])) {
    serve(processor, module, service, birth);
    unloaded += scenario_->network.replies || scenario_->network.platform
                    ? move(processor, module, true)
                    : 0;
    ledger_->complete(processor, s4u::Engine::get_clock() - birth, unloaded);
  }
  in_system_.leave();
  --unanswered_[processor];
  return s4u::Engine::get_clock() - birth - unloaded;
}

double MemorySystem::move(std::size_t processor, std::size_t module, bool is_reply) {
  if (scenario_->network.platform) {
    return flows_.send(processor, module, is_reply);
  }
  if (outputs_.empty() && !(buses_ && scenario_->network.packets())) {
    return 0;
  }
  const double duration = dice_->time(scenario_->network.transfer_time());
  const std::size_t at_module = unanswered_.size() + module;
  s4u::SemaphorePtr held;
  if (buses_) {
    held = buses_->borrow(is_reply ? at_module : processor, s4u::Engine::get_clock());
  } else {
    held = outputs_[is_reply ? processor : at_module];
    held->acquire();
  }
  on_buses_.enter();
  s4u::this_actor::sleep_for(duration);
  on_buses_.leave();
  held->release();
  return duration;
}

bool MemorySystem::gain_entry(const Module& module) {
  const Memories& memories = scenario_->memories;
  while (module.present.count() > static_cast<double>(memories.queue)) {
    ++ledger_->refusals;
    if (!memories.retry) {
      ++ledger_->lost;
      return false;
    }
    s4u::this_actor::sleep_for(dice_->time(*memories.retry));
  }
  return true;
}

void MemorySystem::serve(std::size_t processor, std::size_t module, double service, double birth) {
  Module& here = modules_[module];
  here.present.enter();
  here.server->acquire();
  const s4u::SemaphorePtr bus =
      buses_ && !scenario_->network.packets() ? buses_->borrow(processor, birth) : nullptr;
  here.serving.enter();
  s4u::this_actor::sleep_for(service);
  here.serving.leave();
  here.present.leave();
  ++ledger_->module_served[module];
  here.server->release();
  if (bus) {
    bus->release();
  }
}

void MemorySystem::update_ledger() {
  ledger_->presence = in_system_.time();
  ledger_->in_system = in_system_.count();
  ledger_->longest_queue = std::ranges::max(unanswered_);
  ledger_->busy_buses = on_buses_.time();
  for (std::size_t index = 0; index < modules_.size(); ++index) {
    ledger_->module_presence[index] = modules_[index].present.time();
    ledger_->module_busy[index] = modules_[index].serving.time();
    ledger_->busy_buses += scenario_->network.packets() ? 0 : ledger_->module_busy[index];
    ledger_->longest_queue = std::max(ledger_->longest_queue, modules_[index].present.count());
  }
}

}  // namespace crosspoint::actors
