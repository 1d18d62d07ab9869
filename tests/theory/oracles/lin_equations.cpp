// The equations of docs/theory/lin-models.md under uniform traffic, where one queue stands for its
// stage, stepped from an empty network until they settle.

#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint::oracle::lin_equations {
namespace {

constexpr std::size_t stages = 6;
constexpr std::size_t slots = 4;

enum class Head { chooses_again, stays_blocked, stays_blocked_twice, leaves };

struct Queue {
  std::array<double, slots + 1> length{1};
  double active = 1;     ///< The probability that its head bids.
  double departure = 1;  ///< That its head leaves.

  double busy() const { return 1 - length[0]; }

  /// One cycle, in which each feeder bids with probability `bid`. Gives the distribution of the
  /// room that they find.
  std::array<double, slots + 1> step(double bid, bool same_cycle) {
    const std::array<double, 3> bids{(1 - bid) * (1 - bid), 2 * bid * (1 - bid), bid * bid};
    std::array<double, slots + 1> room{};
    std::array<double, slots + 1> next{};
    for (std::size_t before = 0; before <= slots; ++before) {
      for (const std::size_t leaving : {0U, 1U}) {
        const std::size_t left = before - std::min(before, leaving);
        const std::size_t free = slots - (same_cycle ? left : before);
        const double weight = length[before] * (leaving == 1 ? departure : 1 - departure);
        room[free] += weight;
        for (std::size_t count = 0; count <= 2; ++count) {
          next[left + std::min(count, free)] += weight * bids[count];
        }
      }
    }
    length = next;
    return room;
  }
};

/// The queues of levels 0 to n. Level 0 is a processor that is busy with probability `load`.
std::array<Queue, stages + 1> settle(double load, Head head, bool same_cycle) {
  std::array<Queue, stages + 1> queues;
  queues[0].length = {1 - load, load};
  for (int cycle = 0; cycle < 2000; ++cycle) {
    for (std::size_t level = stages; level >= 1; --level) {
      Queue& feeder = queues[level - 1];
      const double bid = feeder.busy() * feeder.active / 2;
      const auto room = queues[level].step(bid, same_cycle);
      const double refused = room[0] + room[1] * bid / 2;
      if ((head == Head::stays_blocked || head == Head::stays_blocked_twice) && level > 1 &&
          refused > 0) {
        const double again = (room[0] + room[1] * feeder.busy() / 4) / (room[0] + room[1]);
        feeder.active = 1 - refused / (1 - again + refused);
        feeder.active *= head == Head::stays_blocked_twice ? feeder.active : 1;
      }
      feeder.departure = head == Head::leaves ? 1 : feeder.active * (1 - refused);
    }
  }
  return queues;
}

TEST_CASE("Lin's buffered models match a plain iteration of their equations") {
  const auto [model, kind, head] = GENERATE(table<std::string, std::string, Head>({
      {"decomposition", "blocking", Head::chooses_again},
      {"rotating", "rotating", Head::chooses_again},
      {"persistent-blocking", "blocking", Head::stays_blocked},
      {"persistent-tabulated", "blocking", Head::stays_blocked_twice},
      {"turn-back-combined", "turn-back", Head::leaves},
  }));
  const bool same_cycle = GENERATE(false, true);
  const double load = GENERATE(0.7, 1.0);
  const std::string settings = "count=64 switch=" + kind + " load=" + std::to_string(load) +
                               (same_cycle ? " admission=same-cycle" : "");
  INFO(model << ": " << settings);
  const Measurements found = solve(model, scenario_of(settings)).values;
  const auto queues = settle(load, head, same_cycle);
  CHECK(found.at({Quantity::throughput}) == Approx(queues[stages].busy()).epsilon(1e-8));
  double delay = 0;
  for (std::size_t level = 1; level <= stages; ++level) {
    const Queue& queue = queues[level];
    for (std::size_t length = 1; length <= slots; ++length) {
      delay +=
          static_cast<double>(length) * queue.length[length] / (queue.busy() * queue.departure);
    }
  }
  CHECK(found.at({Quantity::delay}) == Approx(delay).epsilon(1e-8));
}

}  // namespace
}  // namespace crosspoint::oracle::lin_equations
