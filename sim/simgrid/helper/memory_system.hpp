#pragma once

#include <optional>
#include <simgrid/s4u/Engine.hpp>

#include "sim/async/recorder.hpp"
#include "sim/simgrid/helper/buses.hpp"
#include "sim/simgrid/helper/flows.hpp"
#include "sim/simgrid/helper/random_source.hpp"

namespace crosspoint::actors {

/// The number of actors in some place, and the time that they have spent there in all.
class ActorCount {
 public:
  double count() const { return count_; }
  double time() const { return balance_ + count_ * simgrid::s4u::Engine::get_clock(); }
  void enter() { add(1); }
  void leave() { add(-1); }

 private:
  void add(double actors) {
    count_ += actors;
    balance_ -= actors * simgrid::s4u::Engine::get_clock();
  }

  double count_ = 0;
  double balance_ = 0;  ///< The times of leaving less those of entering.
};

/// The network and the modules, as semaphores that an actor goes through with its request.
class MemorySystem {
 public:
  /// Keeps references to all its arguments.
  MemorySystem(const Scenario& scenario, simgrid::s4u::Engine& engine, RandomSource& random,
               Recorder& recorder);

  /// Takes the calling actor through one request, and gives the time that it waited.
  double access(std::size_t processor, std::size_t module, double service);

  /// Brings the integrals of the recorder up to now.
  void update_recorder();

 private:
  struct Module {
    simgrid::s4u::SemaphorePtr server = simgrid::s4u::Semaphore::create(1);
    ActorCount present;
    ActorCount serving;
  };

  /// Carries a request or a reply across the network, and gives the time that it would take alone.
  double transfer(std::size_t processor, std::size_t module, bool is_reply);
  /// Retries until the module has room, and is false if the request is lost instead.
  bool wait_for_room(const Module& module);
  void serve(std::size_t processor, std::size_t module, double service, double birth);

  const Scenario* scenario_;
  RandomSource* random_;
  Recorder* recorder_;
  Flows flows_;
  std::vector<Module> modules_;
  std::vector<simgrid::s4u::SemaphorePtr> outputs_;  ///< Towards the processors, then the modules.
  std::optional<Buses> buses_;
  ActorCount in_system_;
  ActorCount on_buses_;
  std::vector<double> unanswered_;  ///< The requests of each processor.
};

}  // namespace crosspoint::actors
