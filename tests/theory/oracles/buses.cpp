// Clocked buses and crossbars whose 16 processors each wait for one request, simulated as
// docs/reference/cycle-rules.md says.
#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/theory/oracles/replications.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::oracle::on_buses {
namespace {

constexpr std::size_t ports = 16;
constexpr int warmup = 200;
constexpr int length = 5000;

/// The module that each processor asks for.
using Requests = std::array<std::optional<std::size_t>, ports>;

/// Each module chooses a processor, and the buses choose among the modules. Gives the winners.
std::vector<std::size_t> connect(const Requests& requests, std::size_t buses, Dice& dice) {
  std::array<std::vector<std::size_t>, ports> rivals;
  for (std::size_t processor = 0; processor < ports; ++processor) {
    if (const auto module = requests[processor]) {
      rivals[*module].push_back(processor);
    }
  }
  std::vector<std::size_t> winners;
  for (const auto& processors : rivals) {
    if (!processors.empty()) {
      winners.push_back(processors[dice.below(processors.size())]);
    }
  }
  dice.shuffle(winners);
  winners.resize(std::min(winners.size(), buses));
  return winners;
}

TEST_CASE("Circuit buses with repeats match a plain simulator", "[long]") {
  const Figure bandwidth = replicate([](Dice& dice) {
    Requests requests;
    double served = 0;
    for (int now = 0; now < warmup + length; ++now) {
      for (auto& request : requests) {
        request = request || !dice.chance(0.5) ? request : dice.below(ports);
      }
      for (const std::size_t winner : connect(requests, 8, dice)) {
        requests[winner].reset();
        served += now >= warmup ? 1 : 0;
      }
    }
    return served / length;
  });
  check_agreement(simulate(scenario_of("count=16 topology=bus buses=8 switching=circuit "
                                       "outstanding=1 load=0.5 length=40000")),
                  {Quantity::bandwidth}, bandwidth, 0.01);
}

TEST_CASE("A program with its instructions in global memory matches a plain simulator", "[long]") {
  // An instruction executes for a cycle, refers to data three times in ten, and fetches the next.
  const Figure rate = replicate([](Dice& dice) {
    Requests requests;
    std::array<int, ports> references_left{};
    double executed = 0;
    for (int now = 0; now < warmup + length; ++now) {
      for (std::size_t processor = 0; processor < ports; ++processor) {
        if (references_left[processor] == 0) {
          references_left[processor] = dice.chance(0.3) ? 2 : 1;
          executed += now >= warmup ? 1 : 0;
        } else if (!requests[processor]) {
          requests[processor] = dice.below(ports);
        }
      }
      for (const std::size_t winner : connect(requests, ports, dice)) {
        requests[winner].reset();
        --references_left[winner];
      }
    }
    return executed / length;
  });
  check_agreement(simulate(example("instruction-storage", 7, "precision=0.002")),
                  {Quantity::visit_rate, 0, 0, "execute"}, rate, 0.01);
}

/// Figure 11 of Bhuyan, Yang and Agrawal (1989): a cycle of thinking, a cycle on a bus each way,
/// and four cycles of service. Gives the share of the cycles that are spent thinking.
double packet_bus_utilization(std::size_t buses, Dice& dice) {
  struct Packet {
    int ready = 0;
    std::optional<std::size_t> reply_of;
  };
  std::vector<Packet> packets(ports);
  std::array<int, ports> module_free_at{};
  double thoughts = 0;
  for (int now = 0; now < warmup + length; ++now) {
    dice.shuffle(packets);
    std::ranges::stable_sort(packets, {}, &Packet::ready);
    std::array<bool, ports> has_sent{};
    std::size_t free_buses = buses;
    for (Packet& packet : packets) {
      if (packet.ready > now || free_buses == 0 ||
          (packet.reply_of && has_sent[*packet.reply_of])) {
        continue;
      }
      --free_buses;
      if (packet.reply_of) {
        has_sent[*packet.reply_of] = true;
        packet = {now + 2};
        thoughts += now >= warmup ? 1 : 0;
      } else {
        const std::size_t module = dice.below(ports);
        module_free_at[module] = std::max(module_free_at[module], now + 1) + 4;
        packet = {module_free_at[module], module};
      }
    }
  }
  return thoughts / ports / length;
}

TEST_CASE("Packet buses and a crossbar with replies match a plain simulator", "[long]") {
  // With a bus for every processor, requests wait only at the modules, as on a crossbar.
  const auto [network, buses] = GENERATE(
      table<std::string, std::size_t>({{"topology=bus buses=4", 4}, {"topology=crossbar", ports}}));
  INFO(network);
  check_agreement(
      simulate(scenario_of("count=16 replies=true service=4 think=1 length=20000 " + network)),
      {Quantity::processor_utilization},
      replicate([count = buses](Dice& dice) { return packet_bus_utilization(count, dice); }), 0.01);
}

}  // namespace
}  // namespace crosspoint::oracle::on_buses
