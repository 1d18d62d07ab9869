// Systems in continuous time, simulated as docs/reference/event-rules.md says.
#include <deque>
#include <map>

#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/replications.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::oracle {
namespace {

/// A module with a service of 1 and three waiting places. A refused request is back 2.5 later.
double delay_with_retries(Dice& dice) {
  constexpr int requests = 30'000;
  std::multimap<double, double> attempts;  // Each with the birth of its request.
  double birth = 0;
  for (int request = 0; request < requests; ++request) {
    birth += dice.exponential(1 / 0.7);
    attempts.emplace(birth, birth);
  }
  double free_at = 0;
  double delays = 0;
  while (!attempts.empty()) {
    const auto [now, born] = *attempts.begin();
    attempts.erase(attempts.begin());
    if (free_at - now > 3) {
      attempts.emplace(now + 2.5, born);
    } else {
      free_at = std::max(free_at, now) + 1;
      delays += free_at - born;
    }
  }
  return delays / requests;
}

TEST_CASE("Retries match a plain simulator", "[long]") {
  check_agreement(simulate(scenario_of("topology=crossbar timing=asynchronous count=1 load=0.7 "
                                       "memories.queue=3 retry=2.5 precision=0.005")),
                  {Quantity::delay}, replicate(delay_with_retries), 0.02);
}

/// ALICE with three processor boards, four memory boards and three agents to a PRU.
/// Times are microseconds.
class Alice {
 public:
  explicit Alice(Dice& dice) : dice_(&dice) {
    for (std::size_t customer = 0; customer < 18; ++customer) {
      join({pru, customer / 3}, {customer / 3});
    }
  }

  double transactions_per_second() {
    constexpr double warmup = 2e4;
    constexpr double length = 1e6;
    double transactions = 0;
    while ((now_ = ends_.begin()->first) < warmup + length) {
      const Component done = ends_.extract(ends_.begin()).mapped();
      transactions += done.first == eru && now_ >= warmup ? 1 : 0;
      finish(done);
    }
    return transactions / length * 1e6;
  }

 private:
  enum Bank { pru, dma, pmu, pmu_dma, eru };
  using Component = std::pair<Bank, std::size_t>;
  struct Customer {
    std::size_t home;  ///< Its PRU, of which a board has two.
    Component next;
  };

  static bool has_crossbar(Bank bank) { return bank == dma || bank == pmu_dma; }

  void join(Component component, const Customer& customer) {
    queues_[component].push_back(customer);
    if (queues_[component].size() == 1) {
      choose_next(component);
    }
  }

  void choose_next(Component component) {
    Customer& head = queues_[component].front();
    const std::array<Component, 5> next{{{dma, head.home / 2},
                                         {pmu, dice_->below(4)},
                                         {pmu_dma, component.second},
                                         {eru, head.home / 2},
                                         {pru, head.home}}};
    head.next = next[component.first];
    if (has_crossbar(component.first)) {
      outputs_[head.next].push_back(component);
    }
    if (!has_crossbar(component.first) || outputs_[head.next].size() == 1) {
      serve(component);
    }
  }

  void serve(Component component) {
    constexpr std::array<double, 5> service{251, 71, 157, 60, 72};
    ends_.emplace(now_ + dice_->exponential(service[component.first]), component);
  }

  void finish(Component component) {
    const Customer customer = queues_[component].front();
    queues_[component].pop_front();
    if (has_crossbar(component.first)) {
      std::deque<Component>& waiting = outputs_[customer.next];
      waiting.pop_front();
      if (!waiting.empty()) {
        serve(waiting.front());
      }
    }
    if (!queues_[component].empty()) {
      choose_next(component);
    }
    join(customer.next, customer);
  }

  Dice* dice_;
  double now_ = 0;
  std::map<Component, std::deque<Customer>> queues_;
  /// The components that want the output to each; the first has it.
  std::map<Component, std::deque<Component>> outputs_;
  std::multimap<double, Component> ends_;
};

TEST_CASE("A small ALICE matches a plain simulator", "[long]") {
  check_agreement(simulate(example("alice", 0,
                                   "machine.parameters.m=3 machine.parameters.boards=7 "
                                   "machine.parameters.v=3 precision=0.003")),
                  {Quantity::transactions},
                  replicate([](Dice& dice) { return Alice(dice).transactions_per_second(); }),
                  0.01);
}

}  // namespace
}  // namespace crosspoint::oracle
