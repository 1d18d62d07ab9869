#pragma once

#include <optional>
#include <simgrid/s4u.hpp>

#include "sim/async/recorder.hpp"
#include "sim/simgrid/helper/buses.hpp"
#include "sim/simgrid/helper/flows.hpp"
#include "sim/simgrid/helper/random_source.hpp"
#include "sim/simgrid/helper/tasks.hpp"

namespace crosspoint::actors {

/// The number of actors in some place, and the time that they have spent there in all.
class ActorCount {
 public:
  double count() const { return count_; }
  double time() const { return balance_ + count_ * s4u::Engine::get_clock(); }
  void enter() { add(1); }
  void leave() { add(-1); }

 private:
  void add(double actors) {
    count_ += actors;
    balance_ -= actors * s4u::Engine::get_clock();
  }

  double count_ = 0;
  double balance_ = 0;  ///< The times of leaving less those of entering.
};

/// The network and the modules, as semaphores that an actor goes through with its request.
class MemorySystem {
 public:
  /// Keeps references to all its arguments.
  MemorySystem(const Scenario& scenario, s4u::Engine& engine, RandomSource& random,
               Recorder& recorder)
      : scenario_(&scenario),
        random_(&random),
        recorder_(&recorder),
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

  /// Takes the calling actor through one request, and gives the time that it waited.
  double access(std::size_t processor, std::size_t module, double service) {
    const double birth = s4u::Engine::get_clock();
    recorder_->issue(processor);
    ++unanswered_[processor];
    in_system_.enter();
    double unloaded = service + transfer(processor, module, /*is_reply=*/false);
    if (wait_for_room(modules_[module])) {
      serve(processor, module, service, birth);
      if (scenario_->network.replies || scenario_->network.platform) {
        unloaded += transfer(processor, module, /*is_reply=*/true);
      }
      recorder_->complete(processor, s4u::Engine::get_clock() - birth, unloaded);
    }
    in_system_.leave();
    --unanswered_[processor];
    return s4u::Engine::get_clock() - birth - unloaded;
  }

  /// Brings the integrals of the recorder up to now.
  void update_recorder() {
    double longest_queue = std::ranges::max(unanswered_);
    recorder_->times.busy_buses = on_buses_.time();
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      ServerTotals& totals = recorder_->modules[index];
      totals.occupancy = modules_[index].present.time();
      totals.busy = modules_[index].serving.time();
      // A circuit holds its bus for as long as it is served.
      recorder_->times.busy_buses += scenario_->network.packets() ? 0 : totals.busy;
      longest_queue = std::max(longest_queue, modules_[index].present.count());
    }
    recorder_->note_backlog(in_system_.count(), in_system_.time(), longest_queue);
  }

 private:
  struct Module {
    s4u::SemaphorePtr server = s4u::Semaphore::create(1);
    ActorCount present;
    ActorCount serving;
  };

  /// Carries a request or a reply across the network, and gives the time that it would take alone.
  double transfer(std::size_t processor, std::size_t module, bool is_reply) {
    if (scenario_->network.platform) {
      return flows_.send(processor, module, is_reply);
    }
    if (outputs_.empty() && !(buses_ && scenario_->network.packets())) {
      return 0;
    }
    const double duration = random_->time(scenario_->network.transfer_time());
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

  /// Retries until the module has room, and is false if the request is lost instead.
  bool wait_for_room(const Module& module) {
    const Memories& memories = scenario_->memories;
    while (module.present.count() > static_cast<double>(memories.queue)) {
      recorder_->refuse(/*lost=*/!memories.retry);
      if (!memories.retry) {
        return false;
      }
      s4u::this_actor::sleep_for(random_->time(*memories.retry));
    }
    return true;
  }

  void serve(std::size_t processor, std::size_t module, double service, double birth) {
    Module& here = modules_[module];
    here.present.enter();
    here.server->acquire();
    const s4u::SemaphorePtr bus =
        buses_ && !scenario_->network.packets() ? buses_->borrow(processor, birth) : nullptr;
    here.serving.enter();
    s4u::this_actor::sleep_for(service);
    here.serving.leave();
    here.present.leave();
    ++recorder_->modules[module].served;
    here.server->release();
    if (bus) {
      bus->release();
    }
  }

  const Scenario* scenario_;
  RandomSource* random_;
  Recorder* recorder_;
  Flows flows_;
  std::vector<Module> modules_;
  std::vector<s4u::SemaphorePtr> outputs_;  ///< Towards the processors, then the modules.
  std::optional<Buses> buses_;
  ActorCount in_system_;
  ActorCount on_buses_;
  std::vector<double> unanswered_;  ///< The requests of each processor.
};

}  // namespace crosspoint::actors
