// A closed machine made of banks of identical components, among which customers circulate.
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
  /// Whether a component serves only while it holds the crossbar output to the customer's next one.
  bool crossbar = false;
  std::vector<double> next;  ///< The probability of going on to each bank.
};

using Parameters = std::map<std::string, double>;

/// The machine as written, with formulas over its parameters, and then what build_machine() has
/// worked out from that.
struct Machine {
  std::optional<Value> written_banks;
  Value written_population;
  std::string transaction;  ///< The bank whose services count; the first if empty.
  Parameters parameters;

  std::vector<Bank> banks;
  std::size_t population = 0;
  std::size_t counted_bank = 0;
};

/// Works out `banks`, `population` and `counted_bank` from the members that were written.
std::optional<Conflict> build_machine(Machine& machine);

}  // namespace crosspoint
