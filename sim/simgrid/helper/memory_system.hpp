#pragma once

#include <optional>

#include "sim/async/ledger.hpp"
#include "sim/simgrid/helper/buses.hpp"
#include "sim/simgrid/helper/dice.hpp"
#include "sim/simgrid/helper/flows.hpp"

namespace crosspoint::actors {

/// A count of actors, which adds up the time that they spend.
class Presence {
 public:
  double count() const { return count_; }
  double time() const;
  void enter();
  void leave();

 private:
  double count_ = 0;
  double balance_ = 0;  ///< The times of leaving less those of entering.
};

/// The network and the modules, as semaphores that an actor goes through with its request.
class MemorySystem {
 public:
  /// Keeps references to all three.
  MemorySystem(const Scenario& scenario, simgrid::s4u::Engine& engine, Dice& dice, Ledger& ledger);

  /// Takes the calling actor through one request, and gives the time that it waited.
  double access(std::size_t processor, std::size_t module, double service);

  /// Brings the integrals of the ledger up to now.
  void update_ledger();

 private:
  struct Module {
    simgrid::s4u::SemaphorePtr server = simgrid::s4u::Semaphore::create(1);
    Presence present;
    Presence serving;
  };

  /// Gives the time that the move would have taken alone.
  double move(std::size_t processor, std::size_t module, bool is_reply);
  /// False if the request is lost.
  bool gain_entry(const Module& module);
  void serve(std::size_t processor, std::size_t module, double service, double birth);

  const Scenario* scenario_;
  Dice* dice_;
  Ledger* ledger_;
  Flows flows_;
  std::vector<Module> modules_;
  std::vector<simgrid::s4u::SemaphorePtr> outputs_;  ///< Towards the processors, then the modules.
  std::optional<Buses> buses_;
  Presence in_system_;
  Presence on_buses_;
  std::vector<double> unanswered_;
};

}  // namespace crosspoint::actors
