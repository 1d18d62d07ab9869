// Closed networks with exponential times, solved by their Markov chains or by the textbook
// recursion of Reiser and Lavenberg (1980).
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/chain.hpp"

namespace crosspoint::oracle {
namespace {

using State = std::vector<int>;

double utilization_by(const std::string& model, const std::string& settings) {
  return solve(model, scenario_of("timing=asynchronous count=4 think={exponential=2} "
                                  "service={exponential=1} " +
                                  settings))
      .values.at({Quantity::processor_utilization});
}

TEST_CASE("Circuit buses match the chain of all orders of requests") {
  // A state lists the modules asked for, oldest first. The first two that differ have the buses.
  const auto moves = [](const State& asked) {
    std::map<State, double> next;
    for (int module = 0; module < 3 && asked.size() < 4; ++module) {
      State longer = asked;
      longer.push_back(module);
      next[longer] += static_cast<double>(4 - asked.size()) / 2 / 3;
    }
    std::set<int> served;
    for (int place = 0; place < std::ssize(asked) && served.size() < 2; ++place) {
      if (served.insert(asked[place]).second) {
        State shorter = asked;
        shorter.erase(shorter.begin() + place);
        next[shorter] += 1;
      }
    }
    return next;
  };
  double thinking = 0;
  for (const auto& [asked, probability] : stationary(State{}, moves)) {
    thinking += probability * static_cast<double>(4 - asked.size()) / 4;
  }
  CHECK(utilization_by("order-independent",
                       "topology=bus buses=2 switching=circuit memories.count=3") ==
        Approx(thinking).epsilon(1e-9));
}

TEST_CASE("Packet buses match the chain of all queue lengths") {
  // Two buses take 0.5 for a transfer. Requests and replies share them in proportion, which gives
  // the same lengths as serving them in order.
  enum Place : std::size_t { thinking, requests, replies, first_module };
  const auto moves = [](const State& counts) {
    std::map<State, double> next;
    const auto move = [&](std::size_t from, std::size_t to, double rate) {
      if (State after = counts; --after[from] >= 0) {
        ++after[to];
        next[after] += rate;
      }
    };
    const double each = 2 * 2.0 / std::max(counts[requests] + counts[replies], 2);
    move(thinking, requests, counts[thinking] / 2.0);
    move(replies, thinking, counts[replies] * each);
    for (std::size_t module = first_module; module < counts.size(); ++module) {
      move(requests, module, counts[requests] * each / 3);
      move(module, replies, 1);
    }
    return next;
  };
  double share = 0;
  for (const auto& [counts, probability] : stationary(State{4, 0, 0, 0, 0, 0}, moves)) {
    share += probability * counts[thinking] / 4;
  }
  CHECK(utilization_by("convolution",
                       "topology=bus buses=2 replies=true transfer={exponential=0.5} "
                       "memories.count=3") == Approx(share).epsilon(1e-9));
}

/// The mean time that a chain's customer needs at each station in one round.
using Demands = std::map<std::string, double>;

/// The rounds per unit of time of all chains together, each with `customers`.
double total_rate(const std::vector<Demands>& chains, int customers, double think) {
  std::map<State, Demands> lengths;
  State population(chains.size());
  while (true) {
    double total = 0;
    for (std::size_t chain = 0; chain < chains.size(); ++chain) {
      State fewer = population;
      if (--fewer[chain] < 0) {
        continue;
      }
      Demands stays = chains[chain];
      double round = think;
      for (auto& [station, stay] : stays) {
        stay *= 1 + lengths[fewer][station];
        round += stay;
      }
      for (const auto& [station, stay] : stays) {
        lengths[population][station] += population[chain] / round * stay;
      }
      total += population[chain] / round;
    }
    const auto digit = std::ranges::find_if(population, [=](int some) { return some < customers; });
    if (digit == population.end()) {
      return total;
    }
    ++*digit;
    std::fill(population.begin(), digit, 0);
  }
}

std::string named(const std::string& kind, int number) {
  return kind + std::to_string(number);
}

TEST_CASE("Crossbars and Omega networks match a plain mean value analysis") {
  const Demands modules{{"module0", 0.25}, {"module1", 0.25}, {"module2", 0.25}, {"module3", 0.25}};
  const double crossbar = total_rate({modules}, 4, 2) * 2 / 4;
  CHECK(utilization_by("convolution", "topology=crossbar") == Approx(crossbar).epsilon(1e-9));
  CHECK(utilization_by("mva", "topology=crossbar") == Approx(crossbar).epsilon(1e-9));

  // Processors p and p + 2 share the first switch, and so the link to each half of the modules.
  std::vector<Demands> chains(4, modules);
  for (int processor = 0; processor < 4; ++processor) {
    for (int module = 0; module < 4; ++module) {
      chains[processor][named("first", processor % 2 * 2 + module / 2)] += 0.5 / 4;
      chains[processor][named("second", module)] += 0.5 / 4;
    }
  }
  CHECK(utilization_by("mva", "buffer=unbounded transfer={exponential=0.5}") ==
        Approx(total_rate(chains, 1, 2) * 2 / 4).epsilon(1e-9));
}

TEST_CASE("ALICE without its crossbars matches a plain mean value analysis") {
  std::vector<Demands> chains;
  for (int pru = 0; pru < 4; ++pru) {
    Demands& demands = chains.emplace_back(Demands{{named("PRU", pru), 251e-6},
                                                   {named("DMA", pru / 2), 71e-6},
                                                   {named("ERU", pru / 2), 72e-6}});
    for (int board = 0; board < 3; ++board) {
      demands[named("PMU", board)] = 157e-6 / 3;
      demands[named("PMU-DMA", board)] = 60e-6 / 3;
    }
  }
  Scenario alice = example(
      "alice", 0, "machine.parameters.m=2 machine.parameters.boards=5 machine.parameters.v=3");
  alice.machine.banks[1].crossbar = alice.machine.banks[3].crossbar = false;
  CHECK(solve("multi-chain", alice).values.at({Quantity::transactions}) ==
        Approx(total_rate(chains, 3, 0)).epsilon(1e-9));
}

}  // namespace
}  // namespace crosspoint::oracle
