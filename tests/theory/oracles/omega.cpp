// Omega networks of 2x2 switches, simulated packet by packet as docs/reference/cycle-rules.md says.
#include <deque>

#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/replications.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::oracle::on_omega {
namespace {

constexpr std::size_t stages = 4;
constexpr std::size_t ports = 1U << stages;
constexpr int warmup = 300;
constexpr int length = 3000;

enum class Refused { stays, rotates, returns };

struct Rules {
  double load = 1;
  Refused refused = Refused::stays;
  std::size_t slots = 4;
  bool same_cycle = false;
  std::size_t processor_queue = 0;
  double hot_fraction = 0;  ///< For module 0.
};

class Omega {
 public:
  Omega(const Rules& rules, Dice& dice) : rules_(rules), dice_(&dice) {
    for (; now_ < warmup + length; ++now_) {
      run_cycle();
    }
  }

  double throughput() const { return delivered_ / ports / length; }
  double delay() const { return delays_ / delivered_; }

 private:
  struct Packet {
    std::size_t processor;
    std::size_t module;
    int birth;
  };
  struct Queue {
    std::deque<Packet> packets;
    std::size_t taken = 0;  ///< The slots that cannot be filled in this cycle.
  };

  void run_cycle() {
    for (auto& level : queues_) {
      for (Queue& queue : level) {
        queue.taken = queue.packets.size();
      }
    }
    if (rules_.processor_queue == 0) {
      generate(1);
    }
    deliver();
    for (std::size_t stage = stages; stage >= 1; --stage) {
      for (std::size_t index = 0; index < ports / 2; ++index) {
        const std::size_t first = dice_->below(2) * ports / 2;
        bid(stage, index + first);
        bid(stage, index + ports / 2 - first);
      }
    }
    if (rules_.processor_queue == 0) {
      queues_[0] = {};
    } else {
      for (const Packet& packet : returned_) {
        push(queues_[0][packet.processor], packet, rules_.same_cycle);
      }
      generate(rules_.processor_queue);
    }
    returned_.clear();
  }

  void generate(std::size_t slots) {
    for (std::size_t processor = 0; processor < ports; ++processor) {
      if (dice_->chance(rules_.load) && queues_[0][processor].taken < slots) {
        const std::size_t module = dice_->chance(rules_.hot_fraction) ? 0 : dice_->below(ports);
        queues_[0][processor].packets.push_back({processor, module, now_});
      }
    }
  }

  void deliver() {
    for (Queue& queue : queues_[stages]) {
      if (!queue.packets.empty()) {
        const int birth = pop(queue).birth;
        delivered_ += now_ >= warmup ? 1 : 0;
        delays_ += now_ >= warmup ? now_ - birth : 0;
      }
    }
  }

  void bid(std::size_t stage, std::size_t line) {
    Queue& from = queues_[stage - 1][line];
    if (from.packets.empty()) {
      return;
    }
    const std::size_t bit = from.packets.front().module >> (stages - stage) & 1U;
    if (Queue& to = queues_[stage][(2 * line + bit) % ports]; to.taken < rules_.slots) {
      push(to, pop(from), true);
    } else if (rules_.refused == Refused::rotates) {
      push(from, pop(from), rules_.same_cycle);
    } else if (rules_.refused == Refused::returns) {
      returned_.push_back(pop(from));
    }
  }

  Packet pop(Queue& queue) const {
    const Packet head = queue.packets.front();
    queue.packets.pop_front();
    queue.taken -= rules_.same_cycle && queue.taken > 0 ? 1 : 0;
    return head;
  }

  static void push(Queue& queue, const Packet& packet, bool takes_a_slot) {
    queue.packets.push_back(packet);
    queue.taken += takes_a_slot ? 1 : 0;
  }

  Rules rules_;
  Dice* dice_;
  int now_ = 0;
  std::array<std::array<Queue, ports>, stages + 1> queues_;
  std::vector<Packet> returned_;
  double delivered_ = 0;
  double delays_ = 0;
};

TEST_CASE("Omega networks match a plain simulator of the cycle rules", "[long]") {
  using enum Refused;
  const auto [settings, rules] = GENERATE(table<std::string, Rules>({
      {"load=1", {}},
      {"load=1 buffer=1 admission=same-cycle", {.slots = 1, .same_cycle = true}},
      {"load=0.8 buffer=2 queue=2", {.load = 0.8, .slots = 2, .processor_queue = 2}},
      {"load=0.7 pattern=hot-spot fraction=0.1", {.load = 0.7, .hot_fraction = 0.1}},
      {"load=0.5 buffer=unbounded", {.load = 0.5, .slots = SIZE_MAX}},
      {"load=1 switch=unbuffered", {.refused = returns, .slots = 1, .same_cycle = true}},
      {"load=1 switch=rotating", {.refused = rotates}},
      {"load=1 switch=rotating admission=same-cycle queue=3",
       {.refused = rotates, .same_cycle = true, .processor_queue = 3}},
      {"load=1 switch=turn-back", {.refused = returns}},
      {"load=1 switch=turn-back queue=4", {.refused = returns, .processor_queue = 4}},
      {"load=0.6 switch=turn-back queue=unbounded",
       {.load = 0.6, .refused = returns, .processor_queue = SIZE_MAX}},
  }));
  std::array<double, replications> throughputs{};
  std::array<double, replications> delays{};
  for (std::size_t index = 0; index < replications; ++index) {
    Dice dice(index);
    const Omega omega(rules, dice);
    throughputs[index] = omega.throughput();
    delays[index] = omega.delay();
  }
  INFO(settings);
  const Outcome outcome = simulate(scenario_of("count=16 warmup=300 length=10000 " + settings));
  check_agreement(outcome, {Quantity::throughput}, figure_of(throughputs), 0.01);
  check_agreement(outcome, {Quantity::delay}, figure_of(delays), 0.01);
}

/// With one slot at each input, refilled in the cycle that empties it, and processors at load 1.
double single_buffer_throughput(Dice& dice) {
  std::array<std::array<std::optional<std::size_t>, ports>, stages + 1> modules;
  double delivered = 0;
  for (int now = 0; now < warmup + length; ++now) {
    for (std::size_t stage = stages; stage >= 1; --stage) {
      const std::size_t turn = dice.below(1U << ports / 2);  // A coin for each switch.
      for (std::size_t place = 0; place < ports; ++place) {
        const std::size_t line = place / 2 + ((turn >> place / 2) + place) % 2 * ports / 2;
        if (std::optional<std::size_t>& head = modules[stage - 1][line]) {
          auto& next = modules[stage][(2 * line + (*head >> (stages - stage) & 1U)) % ports];
          next = next ? next : std::exchange(head, std::nullopt);
        }
      }
    }
    for (std::size_t line = 0; line < ports; ++line) {
      delivered += std::exchange(modules[stages][line], std::nullopt) && now >= warmup ? 1 : 0;
      modules[0][line] = modules[0][line].value_or(dice.below(ports));
    }
  }
  return delivered / ports / length;
}

TEST_CASE("Single input buffers match a plain simulator", "[long]") {
  check_agreement(simulate(scenario_of("count=16 load=1 buffering=input buffer=1 "
                                       "admission=same-cycle warmup=300 length=10000")),
                  {Quantity::throughput}, replicate(single_buffer_throughput), 0.01);
}

}  // namespace
}  // namespace crosspoint::oracle::on_omega
