// A closed machine made of banks of components, among which customers circulate.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scenario/time.hpp"
#include "support/conflict.hpp"
#include "support/value.hpp"

namespace crosspoint {

struct Bank {
  /// How a customer comes to a component.
  enum class Queueing {
    own,     ///< It picks one at random, or the one that matches its place in the bank `follows`.
    agents,  ///< Each has virtual agents, and a customer always returns to its own agent.
    shared,  ///< One queue feeds them all.
  };

  std::string name;
  std::size_t count = 0;
  Time service;
  Queueing queueing = Queueing::own;
  std::optional<std::size_t> follows;
  bool crossbar = false;     ///< Whether its network is a crossbar.
  std::vector<double> next;  ///< The probability of going on to each bank.

  bool delta = false;       ///< Whether its network is a delta network.
  std::size_t network = 0;  ///< Its place in Machine::networks, if it has one.
  std::optional<Time> transfer;
  std::vector<double> speeds;  ///< By component. A service time is divided by the speed.
  bool shares_time = false;    ///< Processor sharing: all customers present are served at once.

  /// If so, a component holds a path to the customer's next one: for the `transfer` after the
  /// service, or without one for the service itself.
  bool has_network() const { return crossbar || delta; }
  /// Whether a customer draws its component, each in proportion to its speed.
  bool is_picked() const { return queueing == Queueing::own && !follows; }
  bool has_unlike_speeds() const;
  double mean_speed() const;
};

/// What a transaction of one class does at one bank.
struct Visit {
  Time service;
  std::optional<Time> transfer;
  std::vector<double> next;

  double transfer_mean() const { return transfer ? transfer->mean() : 0; }
};

/// A customer draws a class each time that it comes to the counted bank.
struct TransactionClass {
  std::string name;
  double share = 1;
  std::vector<Visit> visits;  ///< By bank.
};

/// A circuit-switched network from the components of some banks to those of the banks after them.
struct BankNetwork {
  std::size_t radix = 0;  ///< Of the switches of a delta network; 0 for a crossbar.
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  // By bank: the number of its first component among the inputs, and among the outputs.
  std::vector<std::optional<std::size_t>> first_input;
  std::vector<std::optional<std::size_t>> first_output;
};

using Parameters = std::map<std::string, double>;

/// The machine as written, with formulas over its parameters, and then what build_machine() has
/// worked out from that.
struct Machine {
  std::optional<Value> written_banks;
  std::optional<Value> written_classes;
  Value written_population;
  std::string transaction;  ///< The bank whose services count; the first if empty.
  Parameters parameters;

  std::vector<Bank> banks;
  std::vector<TransactionClass> classes;  ///< If none is written, one that is as the banks say.
  std::vector<BankNetwork> networks;
  std::size_t population = 0;
  std::size_t counted_bank = 0;
};

/// Works out the members from `banks` on, from those that were written.
std::optional<Conflict> build_machine(Machine& machine);

}  // namespace crosspoint
